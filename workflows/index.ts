export { processPicture } from './process-picture';
