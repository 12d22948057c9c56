/** A worker is sent the module, and then requests, which it answers in order. */

import { Engine } from "./engine";

let engine: Engine | undefined;

onmessage = ({ data }: MessageEvent<object>) => {
  if (engine) postMessage(engine.answer(data));
  else engine = new Engine(data);
};
