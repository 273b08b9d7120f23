import { createRoot } from 'react-dom/client';
import { followAddress } from './shell/address.ts';
import { App } from './shell/App.tsx';
import { watchForUpdates } from './shell/updates.ts';
import { start } from './store/actions.ts';
import { showFrames } from './store/runs.ts';

createRoot(document.getElementById('root') ?? document.body).render(<App />);
start();
void showFrames();
watchForUpdates();
void followAddress();
addEventListener('hashchange', () => void followAddress());
