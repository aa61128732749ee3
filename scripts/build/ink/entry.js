// The parts of ink and React that objscope uses.
export { Box, render, renderToString, Text, useApp, useInput } from 'ink';
export { createContext, memo, useContext, useEffect, useReducer, useState } from 'react';
export { Fragment, jsx, jsxs } from 'react/jsx-runtime';
export { ready } from './yoga.js';
