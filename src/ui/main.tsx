import { createRoot } from 'react-dom/client';
import './theme.css';
import { App } from './shell/App.tsx';
import { start } from './store/actions.ts';

createRoot(document.getElementById('root') ?? document.body).render(<App />);
void start();
