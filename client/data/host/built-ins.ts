/** Chrome has had these only since versions 100 and 103. */
AbortSignal.prototype.throwIfAborted ??= function (this: AbortSignal): void {
  if (this.aborted) {
    throw this.reason;
  }
};

AbortSignal.timeout ??= (delay: number): AbortSignal => {
  const controller = new AbortController();
  setTimeout(() => controller.abort(new DOMException("The time ran out", "TimeoutError")), delay);
  return controller.signal;
};
