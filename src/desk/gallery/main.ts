import { count } from '../words/format';
import { addressOf, type Contents } from './contents';
import { find, setText } from './elements';
import { Grid } from './grid';
import { LiveContents } from './live';
import { Viewer } from './viewer';
import { dayAndTime, totalSize } from './words';

const NOTHING: Contents = { title: 'Gallery', expires_at: null, pictures: [] };

const grid: Grid = new Grid((name) => viewer.open(name));
const viewer = new Viewer((name) => grid.focus(name));

function show({ title, expires_at, pictures }: Contents): void {
  document.title = title;
  setText(find('#title'), title);
  setText(find('#count'), pictures.length > 0 ? count(pictures.length, 'picture') : '');
  setText(find('#expiry'), expires_at ? `Open until ${dayAndTime(expires_at)}` : '');
  setText(find('#zip-size'), totalSize(pictures));
  find('#zip').hidden = pictures.length === 0;
  grid.show(pictures);
  viewer.show(pictures);
}

find('#zip').setAttribute('href', addressOf('pictures.zip'));
new LiveContents((answer) => {
  const isLost = answer === 'unreachable';
  find('#lost').hidden = !isLost;
  find('#live').classList.toggle('lost', isLost);
  setText(find('#live'), isLost ? 'Offline' : 'Live');
  if (isLost) return;
  const isEnded = answer === 'ended';
  find('#header').hidden = isEnded;
  find('#ended').hidden = !isEnded;
  find('#empty').hidden = isEnded || answer.pictures.length > 0;
  show(isEnded ? NOTHING : answer);
}).start();
