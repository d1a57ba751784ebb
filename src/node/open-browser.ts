import { spawn } from 'node:child_process';

/** Asks the desktop to open `url`. Where there is none, nothing happens, so the caller prints the address too. */
export function openBrowser(url: string): void {
  const [command, ...args] = opener();
  spawn(command, [...args, url], { stdio: 'ignore', detached: true, windowsHide: true })
    .on('error', () => {})
    .unref();
}

function opener(): string[] {
  if (process.env.BROWSER) return [process.env.BROWSER];
  if (process.platform === 'darwin') return ['open'];
  if (process.platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler'];
  return ['xdg-open'];
}
