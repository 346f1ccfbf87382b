import { useState } from "preact/hooks";

/** A setting that belongs to the reader rather than to the link. Storage may be switched off. */
export function usePreference(name: string, fallback: string): [string, (value: string) => void] {
  const key = `massif-view.${name}`;
  const [value, setValue] = useState(() => {
    try {
      return localStorage.getItem(key) ?? fallback;
    } catch {
      return fallback;
    }
  });
  const store = (next: string): void => {
    setValue(next);
    try {
      localStorage.setItem(key, next);
    } catch {
      // It then lasts until the page is closed.
    }
  };
  return [value, store];
}
