import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { allows } from "../../editing/schema.ts";
import { SelectField, TextField } from "../controls.tsx";
import type { FieldProps } from "./form-binding.ts";

export function ScalarField({ binding, schema, path, value, after, essential }: FieldProps): JSX.Element {
  const [touched, setTouched] = useState(false);
  // A field that was only just added shows no error for being empty.
  const blankLine = value === "" && !touched ? binding.lineOf(path) : undefined;
  const { holdBack } = binding;
  useLayoutEffect(() => (blankLine === undefined ? undefined : holdBack(blankLine)), [blankLine, holdBack]);

  const isItem = typeof path.at(-1) === "number";
  const label = schema.title ?? "Value";
  const shared = {
    label: isItem ? `${label} ${Number(path.at(-1)) + 1}` : label,
    hideLabel: isItem,
    help: isItem ? undefined : schema.description,
    remarks: binding.findingsAt(path),
  };
  if (typeof value === "object" && value !== null) return <WrongShape label={label} />;
  const set = (next: unknown): void => binding.edit({ kind: "set", path, value: next, after });
  const remove = (): void => binding.edit({ kind: "remove", path });
  const shown = String(value ?? "");

  const choices = allows(schema, "boolean")
    ? [true, false]
    : schema.enum?.filter((choice) => typeof choice === "string");
  if (!choices) {
    const [example] = schema.examples?.map((text) => String(text).replace(/^(https:\/\/).*/, "$1")) ?? [];
    const type = (text: string): void => {
      setTouched(true);
      set(schema.type === "integer" && /^\d+$/.test(text) ? Number(text) : text);
    };
    // An empty key is removed only when the field is left, so that retyping a value does not lose the line's comment.
    const leave = (): void => {
      setTouched(true);
      if (value === "" && !essential) remove();
    };
    return <TextField {...shared} value={shown} placeholder={example} onInput={type} onBlur={leave} />;
  }

  const values: readonly unknown[] =
    shown === "" || choices.some((choice) => choice === value) ? choices : [value, ...choices];
  const choose = (text: string): void => (text === "" ? remove() : set(values.find((each) => String(each) === text)));
  const options = [
    ...(!essential || shown === "" ? [{ value: "", label: "Not set" }] : []),
    ...values.map((each) => ({
      value: String(each),
      label: each === true ? "Yes" : each === false ? "No" : String(each),
    })),
  ];
  return <SelectField {...shared} options={options} value={shown} onChange={choose} />;
}

/** For a value whose shape is not the schema's. */
export function WrongShape({ label }: { label: string }): JSX.Element {
  return <p class="banner warn">{label}: the form cannot show this as it is written. Mend it as YAML.</p>;
}
