import { render } from 'preact';
import { APP_ID } from '../data';
import { App } from './views/app';

const root = document.getElementById(APP_ID) as HTMLElement;
root.replaceChildren();
render(<App />, root);
