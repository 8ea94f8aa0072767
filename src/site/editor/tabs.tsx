import type { ComponentChildren, JSX } from "preact";

const STEPS: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

interface TabsProps<Name extends string> {
  readonly label: string;
  readonly tabs: Readonly<Record<Name, string>>;
  readonly chosen: Name;
  onChoose(name: Name): void;
}

export function Tabs<Name extends string>({ label, tabs, chosen, onChoose }: TabsProps<Name>): JSX.Element {
  const names = Object.keys(tabs) as Name[];
  const step = ({ key }: KeyboardEvent): void => {
    const next = key in STEPS ? names.at((names.indexOf(chosen) + (STEPS[key] ?? 0)) % names.length) : undefined;
    if (next === undefined) return;
    onChoose(next);
    document.getElementById(`${next}-tab`)?.focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label={label}>
      {names.map((name) => (
        <button
          key={name}
          type="button"
          role="tab"
          id={`${name}-tab`}
          aria-controls={`${name}-panel`}
          aria-selected={name === chosen}
          tabIndex={name === chosen ? 0 : -1}
          onClick={() => onChoose(name)}
          onKeyDown={step}
        >
          {tabs[name]}
        </button>
      ))}
    </div>
  );
}

interface PanelProps {
  readonly name: string;
  readonly chosen: string;
  readonly children: ComponentChildren;
}

export function TabPanel({ name, chosen, children }: PanelProps): JSX.Element {
  return (
    <div role="tabpanel" id={`${name}-panel`} aria-labelledby={`${name}-tab`} hidden={name !== chosen}>
      {children}
    </div>
  );
}
