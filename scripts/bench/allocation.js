// What a warm call allocates on the JavaScript heap, by V8's sampling profiler.

const CALLS = 2000;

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
  // Node 20 allocates a few kilobytes once, in the first calls that it profiles.
  await sample(runtime, name);
  return (await sample(runtime, name)) / CALLS;
}
