export const BOOKMARK = { path: "M6 3h12v18l-6-4.5L6 21z" };
export const FOLDER = { path: "M3 5h6l2 3h10v11H3z" };
export const UPLOAD = { path: "M12 16V5m-5 5 5-5 5 5M5 20h14" };
