import { host, onMessage } from './host';
import { Preview } from './preview';
import { onThemeChange } from './theme';

const preview = new Preview(document.body);

onMessage((message) => {
  if (message.kind === 'state') preview.setState(message.state);
  if (message.kind === 'cursor') preview.setCursor(message.position);
});
onThemeChange(() => preview.repaint());
host.postMessage({ kind: 'ready' });
