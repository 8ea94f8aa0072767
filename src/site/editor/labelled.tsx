import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import { Message } from "../components/text.tsx";

/** What ties a control to its label, its help and its faults. */
export interface ControlProps {
  readonly id: string;
  readonly "aria-describedby": string;
  readonly "aria-invalid": boolean;
}

export interface Remark {
  readonly message: string;
  readonly severity: string;
}

interface LabelledProps {
  readonly label: ComponentChildren;
  /** In a list, whose title already says what its items are. */
  readonly quiet?: boolean;
  readonly help?: ComponentChildren;
  readonly remarks?: readonly Remark[];
}

export function Labelled(props: LabelledProps & { control(props: ControlProps): JSX.Element }): JSX.Element {
  const { label, quiet, help, remarks = [], control } = props;
  const id = useId();
  const invalid = remarks.some(({ severity }) => severity === "error");
  return (
    <div class="field">
      <label for={id} class={quiet ? "unseen" : undefined}>
        {label}
      </label>
      {control({ id, "aria-describedby": `${id}-help`, "aria-invalid": invalid })}
      <div id={`${id}-help`}>
        {remarks.map(({ message, severity }, index) => (
          <p key={index} class={`remark ${severity === "error" ? "bad" : "warn"}`}>
            <Message text={message} />
          </p>
        ))}
        {help && <p class="hint">{help}</p>}
      </div>
    </div>
  );
}

interface TextFieldProps extends LabelledProps {
  readonly value: string;
  readonly type?: "text" | "url";
  readonly required?: boolean;
  readonly placeholder?: string;
  onInput(value: string): void;
  onBlur?(): void;
}

export function TextField({
  value,
  type = "text",
  required,
  placeholder,
  onInput,
  onBlur,
  ...rest
}: TextFieldProps): JSX.Element {
  const control = (props: ControlProps): JSX.Element => (
    <input
      {...props}
      {...(type === "url" ? { type: "url" } : { type: "text" })}
      class="input mono"
      value={value}
      required={required}
      placeholder={placeholder}
      autocomplete="off"
      autocapitalize="off"
      spellcheck={false}
      onInput={(event) => onInput(event.currentTarget.value)}
      onBlur={onBlur}
    />
  );
  return <Labelled {...rest} control={control} />;
}
