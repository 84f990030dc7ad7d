import { randomBytes } from 'node:crypto';

export interface PageResources {
  script: string;
  style: string;
  /** Where those two are served from, as a source of a content security policy. */
  source: string;
}

/** The preview's page. It holds nothing of the user's: that arrives as messages, and stays text. */
export function previewPage({ script, style, source }: PageResources): string {
  const nonce = randomBytes(16).toString('base64');
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src ${source}`,
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Lamella preview</title>
    <link rel="stylesheet" href="${style}">
  </head>
  <body>
    <script nonce="${nonce}" src="${script}"></script>
  </body>
</html>`;
}
