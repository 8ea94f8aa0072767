import { renameSync, symlinkSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { tempFolder } from "../support/folders.ts";
import { deployTo, fleetOf, PURL, releasesIn, rollBack, targetOf } from "../support/hosts-deploying.ts";
import { startBalancer, startLoad } from "../support/hosts-load.ts";
import { lacks } from "../support/system.ts";

const PAUSE_MS = 20;

async function balancedFleet(context, target) {
  const fleet = await fleetOf(2, context);
  await deployTo(fleet, 1, { target });
  const balancer = await startBalancer(
    tempFolder(),
    fleet.hosts.map(({ httpd }) => httpd.url),
  );
  context.onTestFinished(() => balancer.stop());
  return { fleet, balancer };
}

async function loadOn(context, url, pauseMs) {
  const load = await startLoad(tempFolder(), url + PURL, pauseMs);
  context.onTestFinished(() => load.stop());
  return load;
}

function expectOnly({ failures, answers }, ...versions) {
  expect(failures).toBe(0);
  expect(Object.keys(answers).sort()).toEqual(versions.map((version) => `302 ${targetOf(version)}`));
}

describe.skipIf(lacks("apache2", "openssh-server", "haproxy", "wrk")).concurrent("under constant load", () => {
  for (const target of ["htaccess", "vhost"]) {
    it(`20 deploys and rollbacks of ${target} fail no request, with HAProxy or without`, async (context) => {
      const { fleet, balancer } = await balancedFleet(context, target);
      const urls = [balancer.url, fleet.hosts[0].httpd.url];
      const loads = await Promise.all(urls.map((url) => loadOn(context, url, PAUSE_MS)));
      for (let round = 0; round < 10; round++) {
        await deployTo(fleet, 2, { target });
        await rollBack(fleet);
      }
      for (const load of loads) expectOnly(await load.stop(), 1, 2);
    }, 600_000);
  }

  it("a change of target, a prune and a host that stops fail no request", async (context) => {
    const { fleet, balancer } = await balancedFleet(context, "htaccess");
    const load = await loadOn(context, balancer.url, PAUSE_MS);
    await deployTo(fleet, 2, { target: "vhost", keep: 2 });
    await deployTo(fleet, 3, { target: "htaccess", keep: 2 });
    await fleet.hosts[1].httpd.stop();
    await deployTo({ ...fleet, to: [fleet.to[0]] }, 4, { keep: 2 });
    expectOnly(await load.stop(), 1, 2, 3, 4);
  });

  it.sequential("a request that straddles a switch reads the files of one release", async (context) => {
    const fleet = await fleetOf(1, context);
    for (const version of [1, 2]) await deployTo(fleet, version);
    const [{ dest, httpd }] = fleet.hosts;
    const load = await loadOn(context, httpd.url, 0);
    // A deploy switches too seldom to meet a request halfway, so this does nothing but switch.
    const names = releasesIn(dest);
    for (let turn = 0; turn < 1000; turn++) {
      symlinkSync(`releases/${names[turn % 2]}`, `${dest}/next`);
      renameSync(`${dest}/next`, `${dest}/current`);
      await sleep(1);
    }
    expectOnly(await load.stop(), 1, 2);
  });
});
