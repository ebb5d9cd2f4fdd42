// What a warm call allocates on the JavaScript heap, by V8's sampling profiler.

const CALLS = 2000;

/** V8 now and then allocates a few kilobytes for itself. Garbage of the calls would show in every window. */
const WINDOWS = 5;

/** It takes thousands of calls before V8 optimises a function that runs once in each. */
const WARM_UP_CALLS = 20_000;

const SAMPLING = {
  samplingInterval: 256,
  includeObjectsCollectedByMinorGC: true,
  includeObjectsCollectedByMajorGC: true,
};

/** Counts from `repeatCalls` down, which leaves out the messages that start and end it. */
function bytesIn({ callFrame, selfSize, children }, isInside = false) {
  const counts = isInside || callFrame.functionName === 'repeatCalls';
  return children.reduce((sum, child) => sum + bytesIn(child, counts), counts ? selfSize : 0);
}

async function sample(runtime, name) {
  await runtime.inspect('HeapProfiler.startSampling', SAMPLING);
  await runtime.call('repeatCalls', name, CALLS);
  const { profile } = await runtime.inspect('HeapProfiler.stopSampling');
  return bytesIn(profile.head);
}

/** Bytes for each call of a synchronous case that the runtime has prepared. */
export async function measureAllocation(runtime, name) {
  await runtime.call('repeatCalls', name, WARM_UP_CALLS);
  const totals = [];
  for (let window = 0; window < WINDOWS; window++) totals.push(await sample(runtime, name));
  return Math.min(...totals) / CALLS;
}
