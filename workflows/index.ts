import './no-stack-traces';

export { processPicture } from './process-picture';
