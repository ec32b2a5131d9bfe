export const CODE = { path: "M4 4h6v6H4zm10 0h6v6h-6zM4 14h6v6H4zm10 0h2v2h-2zm4 4h2v2h-2z" };
export const SCAN = { path: "M4 9V4h5m6 0h5v5m0 6v5h-5m-6 0H4v-5m3-3h10" };
export const SEND = { path: "M12 15V4M7 9l5-5 5 5M5 20h14" };
