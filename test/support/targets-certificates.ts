import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tempFolder } from "./folders.ts";

/** An authority of our own, and certificates for `secure.test` that are good and bad in several ways. */
export function makeCertificates() {
  const cwd = tempFolder({
    "good.ext": "subjectAltName=DNS:secure.test",
    "other.ext": "subjectAltName=DNS:other.test",
  });
  const openssl = (line) => execFileSync("openssl", line.split(" "), { cwd, stdio: "pipe", encoding: "utf8" });
  const newKey = "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes";
  openssl(`req -x509 ${newKey} -keyout ca.key -out ca.pem -subj /CN=authority -days 2`);
  openssl(`req ${newKey} -keyout host.key -out host.csr -subj /CN=host`);
  const key = readFileSync(join(cwd, "host.key"), "utf8");
  const issue = (options) => ({ key, cert: openssl(`x509 -req -in host.csr -set_serial 1 ${options}`) });
  const byAuthority = "-CA ca.pem -CAkey ca.key";
  return {
    ca: readFileSync(join(cwd, "ca.pem"), "utf8"),
    good: issue(`${byAuthority} -days 1 -extfile good.ext`),
    expired: issue(`${byAuthority} -days -1 -extfile good.ext`),
    otherName: issue(`${byAuthority} -days 1 -extfile other.ext`),
    selfSigned: issue("-signkey host.key -days 1 -extfile good.ext"),
  };
}
