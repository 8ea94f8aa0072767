import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import { Message } from "../components/text.tsx";

/** What ties a control to its label, its help and its faults. */
interface ControlProps {
  readonly id: string;
  readonly "aria-describedby": string;
  readonly "aria-invalid": boolean;
}

interface LabelledProps {
  readonly label: ComponentChildren;
  /** For an item of a list, whose title already says what its items are. Screen readers still get the label. */
  readonly hideLabel?: boolean;
  readonly help?: ComponentChildren;
  readonly remarks?: readonly { readonly message: string; readonly severity: string }[];
  /** Short for one remark that is an error. */
  readonly error?: string;
}

export function Labelled(props: LabelledProps & { control(props: ControlProps): JSX.Element }): JSX.Element {
  const { label, hideLabel, help, error, control } = props;
  const remarks = error ? [{ severity: "error", message: error }] : (props.remarks ?? []);
  const id = useId();
  const invalid = remarks.some(({ severity }) => severity === "error");
  return (
    <div class="field">
      <label for={id} class={hideLabel ? "unseen" : undefined}>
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

export function TextField(field: TextFieldProps): JSX.Element {
  const { value, type = "text", required, placeholder, onInput, onBlur, ...rest } = field;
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

interface SelectFieldProps extends LabelledProps {
  readonly options: readonly { readonly value: string; readonly label: string }[];
  readonly value: string;
  onChange(value: string): void;
}

export function SelectField({ options, value, onChange, ...rest }: SelectFieldProps): JSX.Element {
  const control = (props: ControlProps): JSX.Element => (
    <select {...props} class="input" value={value} onChange={(event) => onChange(event.currentTarget.value)}>
      {options.map((option) => (
        <option key={option.value} value={option.value}>
          {option.label}
        </option>
      ))}
    </select>
  );
  return <Labelled {...rest} control={control} />;
}
