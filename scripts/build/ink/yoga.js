import { loadYoga } from 'yoga-layout/load';

// Stands in for yoga-layout, which awaits its WebAssembly at top level. A function body cannot do that.
const Yoga = {};

export const ready = loadYoga().then((loaded) => void Object.assign(Yoga, loaded));
export default Yoga;
