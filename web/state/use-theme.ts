import { useLayoutEffect, useState } from "preact/hooks";
import { usePreference } from "./use-preference.ts";

/** Whether the page is dark, and a switch. It follows the system until it is switched. */
export function useTheme(): [isDark: boolean, toggle: () => void] {
  const [theme, setTheme] = usePreference("theme", "");
  const [system] = useState(() => matchMedia("(prefers-color-scheme: dark)"));
  const [isSystemDark, setSystemDark] = useState(system.matches);
  useLayoutEffect(() => {
    system.onchange = () => setSystemDark(system.matches);
    document.documentElement.dataset.theme = theme;
  }, [theme]);
  const isDark = theme ? theme === "dark" : isSystemDark;
  return [isDark, () => setTheme(isDark ? "light" : "dark")];
}
