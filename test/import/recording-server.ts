import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";

/** A server on loopback that notes each request. `answer(request, url)` gives a status and perhaps a Location. */
export async function recordingServer(answer) {
  const seen = [];
  const server = createServer((request, response) => {
    seen.push({ path: request.url, accept: request.headers.accept, at: performance.now() });
    const [status, location] = answer(request, url);
    response.writeHead(status, location ? { location } : {}).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  onTestFinished(() => server.close().closeAllConnections());
  return { url, seen };
}
