// Small values that the browser keeps, for good or with "sessionStorage" for this tab. It may refuse.

export function recall(key, storage = "localStorage") {
  try {
    return window[storage].getItem(`tile-export ${key}`);
  } catch {
    return null;
  }
}

export function remember(key, value, storage = "localStorage") {
  try {
    window[storage].setItem(`tile-export ${key}`, value);
  } catch {
    // It then lasts as long as the page.
  }
}
