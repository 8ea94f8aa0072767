// Bare Debian machines in chroots, on a network of their own that leads nowhere else. Needs root.
import { execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { keyPair } from "./hosts.ts";

const execute = (program, args, options = {}) => promisify(execFile)(program, args, { maxBuffer: 2 ** 28, ...options });
const NET = "192.0.2";

const OPERATOR = `
mount --bind "$0/.hosts" /etc/hosts
mount --bind "$0/.passwd" /etc/passwd
ip link set lo up
ip link add net type bridge
ip address add ${NET}.1/24 dev net
ip link set net up
echo ready; read -r _`;

// When this first process of a machine ends, so does everything else on it.
const MACHINE = `
hostname "$1"
ip link set lo up
mount -t proc proc "$0/proc"
mount -t devpts -o newinstance devpts "$0/dev/pts"
exec chroot "$0" env -i PATH=/usr/sbin:/usr/bin bash -c 'service ssh start >&2 && echo ready && read -r _'`;

/**
 * Debian with nothing but sshd, from the mirror that this machine's apt uses.
 * The machines cannot reach it, so `packages` are downloaded beforehand, and not installed.
 */
export async function bootstrap(root, packages) {
  if (!existsSync(`${root}/usr/sbin/sshd`)) {
    const origins = await execute("apt-get", ["indextargets", "--format", "$(CODENAME) $(REPO_URI)", "Label: Debian"]);
    const [suite, mirror] = origins.stdout.trim().split("\n").sort()[0].split(" ");
    if (!mirror) throw new Error("apt knows no Debian mirror. Run apt-get update, on Debian.");
    const flags = ["--variant=minbase", "--include=openssh-server"];
    await execute("unshare", ["-m", "debootstrap", ...flags, suite, root, mirror]);
  }
  const { stdout: settings } = await execute("apt-config", ["dump", "Acquire"]);
  writeFileSync(`${root}/etc/apt/apt.conf.d/90test`, settings.match(/^.*(::Check-|::Proxy).*\n/gm)?.join("") ?? "");
  await execute("chroot", [root, "apt-get", "update"]);
  await execute("chroot", [root, "apt-get", "install", "--yes", "--download-only", ...packages]);
}

/** An operator's machine, whose home is `home`, and one machine for each name. A name may have aliases after it. */
export async function startNetwork(home, base, names) {
  for (const folder of [".ssh", ".machines"]) mkdirSync(`${home}/${folder}`);
  const key = readFileSync(`${keyPair(`${home}/.ssh/id_ed25519`)}.pub`);
  const hosts = ["127.0.0.1 localhost", ...names.map((name, index) => `${NET}.${index + 2} ${name}`), ""].join("\n");
  writeFileSync(`${home}/.hosts`, hosts);
  // ssh finds the home in /etc/passwd, whatever HOME says.
  writeFileSync(`${home}/.passwd`, `root:x:0:0:root:${home}:/bin/bash\n`);
  const operator = await hold("-n", "-m", "sh", "-ec", OPERATOR, home);
  const holders = [operator];
  const roots = {};
  for (const [index, name] of names.map((each) => each.split(" ")[0]).entries()) {
    const root = `${home}/.machines/${name}`;
    roots[name] = root;
    await execute("cp", ["-a", base, root]);
    mkdirSync(`${root}/root/.ssh`, { recursive: true });
    writeFileSync(`${root}/root/.ssh/authorized_keys`, key);
    writeFileSync(`${root}/etc/hosts`, hosts);
    writeFileSync(`${root}/etc/resolv.conf`, "");
    const machine = await hold("-n", "-m", "-u", "-i", "-p", "--kill-child", "sh", "-ec", MACHINE, root, name);
    holders.push(machine);
    ip(operator, `link add port${index} up master net type veth peer name eth0 netns ${machine.pid}`);
    ip(machine, `address add ${NET}.${index + 2}/24 dev eth0`);
    ip(machine, "link set eth0 up");
  }
  return {
    roots,
    operatorAddress: `${NET}.1`,
    /** Runs a script on the operator's machine, and gives its output. Throws if any command fails. */
    async run(script) {
      const env = { HOME: home, PATH: `${home}/bin:${process.env.PATH}`, LANG: "C.UTF-8" };
      const shell = ["bash", "--norc", "-e", "-o", "pipefail", "-c", `cd; { ${script}\n} </dev/null 2>&1 | cat`];
      const done = execute("nsenter", ["-t", `${operator.pid}`, "-n", "-m", ...shell], { env });
      return (await done.catch((error) => Promise.reject(new Error(`${script}\n${error.stdout}`)))).stdout;
    },
    stop: () => Promise.all(holders.map((holder) => holder.stdin.destroy() && once(holder, "exit"))),
  };
}

/** A process that holds new namespaces open until its input closes. */
async function hold(...args) {
  const holder = spawn("unshare", args, { stdio: ["pipe", "pipe", "ignore"] });
  const [said] = await Promise.race([once(holder.stdout, "data"), once(holder, "exit")]);
  if (!`${said}`.includes("ready")) throw new Error(`This did not start: unshare ${args.join(" ")}`);
  return holder;
}

function ip({ pid }, command) {
  execFileSync("nsenter", ["-t", `${pid}`, "-n", "ip", ...command.split(" ")]);
}
