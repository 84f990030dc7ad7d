// The editor's colours, for what is drawn on a canvas and so cannot take them from the style sheet.
export interface Theme {
  foreground: string;
  background: string;
  font: string;
  isHighContrast: boolean;
}

export const HIGHLIGHT_COLOUR = '#ff3dc8';

export function currentTheme(): Theme {
  const style = getComputedStyle(document.body);
  return {
    foreground: style.color,
    background: style.backgroundColor,
    font: style.fontFamily,
    isHighContrast: document.body.className.includes('high-contrast'),
  };
}

export function onThemeChange(listener: () => void): void {
  const observer = new MutationObserver(listener);
  observer.observe(document.documentElement, { attributeFilter: ['style'] });
  observer.observe(document.body, { attributeFilter: ['class'] });
}
