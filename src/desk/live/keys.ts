/** Queries under this key are read again after a lost connection. */
export const JOBS = 'jobs';
export const SUMMARY = [JOBS, 'summary'];
