import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

export interface Size {
  readonly width: number;
  readonly height: number;
  /** The page's type size in pixels, which grows on large screens. */
  readonly rem: number;
}

/** The size of the element that the ref is put on; zero until it is laid out. A change in `causes` has it measured at once. */
export function useSize(...causes: unknown[]): [RefObject<HTMLDivElement | null>, Size] {
  const ref = useRef<HTMLDivElement | null>(null);
  const [size, setSize] = useState<Size>({ width: 0, height: 0, rem: 13 });
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return;
    const measure = (): void => {
      const { clientWidth: width, clientHeight: height } = element;
      const rem = Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
      setSize((last) => (last.width === width && last.height === height ? last : { width, height, rem }));
    };
    measure();
    // A change of layout inside the observer's own callback is reported as an error.
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    observer.observe(element);
    return () => observer.disconnect();
  }, causes);
  return [ref, size];
}
