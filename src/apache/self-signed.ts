import { execFileSync } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../errors.ts";
import type { Certificate } from "./host-config.ts";

// This is passed as a file, since the openssl of macOS has no option for extensions.
const REQUEST = `[req]
prompt = no
distinguished_name = name
x509_extensions = extensions
[name]
CN = localhost
[extensions]
subjectAltName = DNS:localhost, IP:127.0.0.1
`;

/** Writes a new key into `folder`, with a certificate for loopback that lasts a month. */
export function selfSigned(folder: string): Certificate {
  const config = join(folder, "openssl.cnf");
  const certificateFile = join(folder, "certificate.pem");
  const keyFile = join(folder, "key.pem");
  writeFileSync(config, REQUEST);
  // An RSA key would take longer to make than Apache takes to start.
  const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  writeFileSync(keyFile, privateKey.export({ type: "pkcs8", format: "pem" }), { mode: 0o600 });
  const request = ["req", "-x509", "-new", "-sha256", "-days", "30", "-config", config];
  try {
    execFileSync("openssl", [...request, "-key", keyFile, "-out", certificateFile], { stdio: "pipe" });
  } catch (error) {
    throw new Error(`openssl could not make a certificate: ${messageOf(error)}`, { cause: error });
  }
  return { certificateFile, keyFile };
}
