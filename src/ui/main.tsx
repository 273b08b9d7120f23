import { createRoot } from 'react-dom/client';
import { followAddress } from './shell/address.ts';
import './theme.css';
import { App } from './shell/App.tsx';
import { start } from './store/actions.ts';

createRoot(document.getElementById('root') ?? document.body).render(<App />);
start();
void followAddress();
addEventListener('hashchange', () => void followAddress());
