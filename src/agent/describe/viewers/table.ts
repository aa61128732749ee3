import { types } from 'node:util';
import { constructorOf } from '../../inspector/reflect.js';
import { iteratorViewer, mapViewer, setViewer, weakCollectionViewer } from './collection.js';
import { errorViewer } from './error.js';
import { classViewer, functionViewer, generatorViewer } from './function.js';
import { arrayViewer, bytesViewer, typedArrayViewer } from './list.js';
import { namespaceViewer } from './module.js';
import { pairsViewer, timerViewer, urlViewer } from './node.js';
import { objectViewer } from './object.js';
import { boxedViewer, dateViewer, regExpViewer } from './simple.js';
import type { Viewer } from './viewer.js';
import { promiseViewer, proxyViewer, weakRefViewer } from './wrapper.js';

/** The first that matches is used. */
const VIEWERS: Viewer[] = [
  proxyViewer,
  classViewer,
  functionViewer,
  arrayViewer,
  bytesViewer,
  typedArrayViewer,
  mapViewer,
  setViewer,
  weakCollectionViewer,
  promiseViewer,
  generatorViewer,
  namespaceViewer,
  dateViewer,
  regExpViewer,
  boxedViewer,
  errorViewer,
  weakRefViewer,
  iteratorViewer,
  urlViewer,
  pairsViewer,
  timerViewer,
];

export function viewerFor(value: object): Viewer {
  // A prototype such as TypeError's looks like one of its instances, and is not.
  const isPrototype = !types.isProxy(value) && typeof value !== 'function' && constructorOf(value);
  return (!isPrototype && VIEWERS.find((viewer) => viewer.matches(value))) || objectViewer;
}
