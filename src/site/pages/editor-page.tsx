import type { JSX } from "preact";
import { PageHead } from "../components/blocks.tsx";
import { EDITOR_PAGE } from "../paths.ts";
import type { Site } from "../site.ts";
import { Layout } from "./layout.tsx";

export function EditorPage({ site }: { site: Site }): JSX.Element {
  return (
    <Layout site={site} path={EDITOR_PAGE} title="Editor" script="editor.js">
      <PageHead title="Editor">
        <p class="lede">Loading the PURL files…</p>
        <noscript>
          <p class="banner info">The editor runs in your browser, so it needs JavaScript.</p>
        </noscript>
      </PageHead>
    </Layout>
  );
}
