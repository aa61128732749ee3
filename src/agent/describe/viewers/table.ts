import { types } from 'node:util';
import { constructorOf } from '../../inspector/reflect.js';
import { bytesViewer } from './bytes.js';
import { mapViewer, setViewer } from './collection.js';
import { errorViewer } from './error.js';
import { classViewer, functionViewer } from './function.js';
import { generatorViewer } from './generator.js';
import { iteratorViewer, weakCollectionViewer, weakRefViewer } from './hidden-entries.js';
import { arrayViewer, typedArrayViewer } from './list.js';
import { namespaceViewer } from './module.js';
import { pairsViewer, timerViewer, urlViewer } from './node.js';
import { objectViewer } from './object.js';
import { promiseViewer } from './promise.js';
import { proxyViewer } from './proxy.js';
import { boxedViewer, dateViewer, regExpViewer } from './simple.js';
import type { Viewer } from './viewer.js';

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
