/** Whether text from a file may become a link. Any other scheme, `javascript:` above all, stays text. */
export function isWebUrl(text: string): boolean {
  return /^(?:https?|ftp):\/\/[^\s/]/i.test(text) && URL.canParse(text);
}
