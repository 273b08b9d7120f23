import { createRoot } from 'react-dom/client';
import { followAddress } from './shell/address.ts';
import './theme.css';
import { App } from './shell/App.tsx';
import { watchForUpdates } from './shell/updates.ts';
import { start } from './store/actions.ts';

createRoot(document.getElementById('root') ?? document.body).render(<App />);
start();
watchForUpdates();
void followAddress();
addEventListener('hashchange', () => void followAddress());
