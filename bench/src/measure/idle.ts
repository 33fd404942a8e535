import { setTimeout } from 'node:timers/promises';

/**
 * Sleeps until the process has stopped using the processor. V8 optimises on background threads, which a busy
 * machine starves: without this wait, a contender with large functions may be timed before its fast code exists.
 */
export async function backgroundWorkDone(): Promise<void> {
  for (let attempt = 0; attempt < 300; attempt++) {
    const before = process.cpuUsage();
    await setTimeout(10);
    const { user, system } = process.cpuUsage(before);
    if (user + system < 1000) return;
  }
}
