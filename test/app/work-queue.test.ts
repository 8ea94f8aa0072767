import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { WorkQueue } from "../../src/app/work-queue.ts";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function staged(concurrency = 2) {
  const log = [];
  const onFailure = (key, _, willRetry) => log.push(`${key} failed, ${willRetry ? "again" : "given up"}`);
  const queue = new WorkQueue({ concurrency, retriesMs: [100], onFailure });
  const job = (name) => async () => {
    log.push(`${name} starts`);
    await new Promise((resolve) => setTimeout(resolve, 10));
    log.push(`${name} ends`);
  };
  return { log, queue, job };
}

test("jobs of one key never overlap, and those that wait become the newest", async () => {
  const { log, queue, job } = staged();
  queue.add("a", job("a1"));
  await vi.advanceTimersByTimeAsync(5);
  queue.add("a", job("a2"));
  queue.add("a", job("a3"));
  queue.add("b", job("b"));
  await vi.runAllTimersAsync();
  expect(log).toEqual(["a1 starts", "b starts", "a1 ends", "a3 starts", "b ends", "a3 ends"]);
  expect(queue.size).toBe(0);
});

test("a job that fails is tried again after each pause, and counts as pending until then", async () => {
  const { log, queue } = staged();
  queue.add("a", () => Promise.reject(new Error("Down")));
  await vi.advanceTimersByTimeAsync(50);
  expect(queue.size).toBe(1);
  await vi.runAllTimersAsync();
  expect([log, queue.size]).toEqual([["a failed, again", "a failed, given up"], 0]);
});

test("closing finishes what has begun and starts nothing more", async () => {
  const { log, queue, job } = staged(1);
  queue.add("a", job("a"));
  queue.add("b", job("b"));
  await vi.advanceTimersByTimeAsync(5);
  await Promise.all([queue.close(), vi.runAllTimersAsync()]);
  expect(log).toEqual(["a starts", "a ends"]);
});
