// What belongs to the visitor rather than to the design. A browser may refuse to keep it.

export function recall(key) {
  try {
    return localStorage.getItem(`tile-export ${key}`);
  } catch {
    return null;
  }
}

export function remember(key, value) {
  try {
    localStorage.setItem(`tile-export ${key}`, value);
  } catch {
    // It then lasts as long as the page.
  }
}
