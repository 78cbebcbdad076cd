/** One step of a sequence of integer ids. */
export interface IdEvent {
  type: 'IdAllocated';
  at: string;
  id: number;
}
