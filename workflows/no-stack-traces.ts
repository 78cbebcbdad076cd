// The SDK formats a stack trace for every promise, which would take half of a workflow's time.
// To debug the workflow, raise this and replay its history.
Error.stackTraceLimit = 0;
