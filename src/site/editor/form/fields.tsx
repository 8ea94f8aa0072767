import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { CUSTOM_BROWSER, NONE } from "../../../formats/yaml/terms.ts";
import type { YamlEdit } from "../../../formats/yaml/write/splice-yaml.ts";
import { isRecord } from "../../../text/json.ts";
import { Code, Tag } from "../../components/text.tsx";
import { allows, allowsNone, alternativesOf, blankOf, resolved, type Schema } from "../../editing/schema.ts";
import { SelectField, TextField } from "../controls.tsx";
import type { FieldProps } from "./form-binding.ts";
import { ScalarField, WrongShape } from "./scalar-field.tsx";

type ObjectProps = FieldProps<Readonly<Record<string, unknown>>>;

/** What nearly every file needs. Other keys wait under "More options" unless the file has them. */
const COMMON = ["owners", "base_redirect", "products", "example_terms", "entries", "replacement", "to"];

const CONTROLS = ":is(input, select, button, summary)";

export function ObjectFields(props: ObjectProps): JSX.Element {
  const { binding, schema, path, value } = props;
  const keys = Object.keys(schema.properties ?? {});
  const alternatives = alternativesOf(schema);
  const chosen = alternatives.find((key) => key in value) ?? alternatives[0];
  // Decided once, so that a field does not move away as it is filled in.
  const [present] = useState(Object.keys(value));
  const isEssential = (key: string): boolean => key === chosen || (schema.required ?? []).includes(key);
  const isShown = (key: string): boolean =>
    isEssential(key) ||
    COMMON.includes(key) ||
    present.includes(key) ||
    (key === "term_url" && value.term_browser === CUSTOM_BROWSER);
  const offered = keys.filter((key) => key === chosen || !alternatives.includes(key));
  const more = offered.filter((key) => !isShown(key));

  const field = (key: string): JSX.Element => {
    const own = resolved(schema.properties?.[key] ?? {}, value[key]);
    const Field = allows(own, "array") ? ListField : ScalarField;
    const after = keys.slice(0, keys.indexOf(key));
    return (
      <Field
        key={key}
        binding={binding}
        schema={own}
        path={[...path, key]}
        value={value[key]}
        after={after}
        essential={isEssential(key)}
      />
    );
  };
  return (
    <div class="fields">
      {chosen !== undefined && <KindField {...props} chosen={chosen} />}
      {offered.filter(isShown).map(field)}
      {more.length > 0 && (
        <details class="more">
          <summary>More options</summary>
          <div class="fields">{more.map(field)}</div>
        </details>
      )}
    </div>
  );
}

/** Which of its alternative keys an object has. */
function KindField({ binding, schema, path, value, chosen }: ObjectProps & { chosen: string }): JSX.Element {
  const choose = (key: string): void =>
    binding.edit(
      chosen in value
        ? { kind: "rename", path: [...path, chosen], key }
        : { kind: "set", path: [...path, key], value: "" },
    );
  const options = alternativesOf(schema).map((key) => ({ value: key, label: schema.properties?.[key]?.title ?? key }));
  return <SelectField label="Kind" options={options} value={chosen} onChange={choose} />;
}

/** A map of one name to one value, as a product is. */
function PairFields({ binding, schema, path, value }: ObjectProps): JSX.Element {
  const [name = ""] = Object.keys(value);
  const values: Schema = typeof schema.additionalProperties === "object" ? resolved(schema.additionalProperties) : {};
  const own = [...path, name];
  return (
    <div class="fields">
      <TextField label="File name" value={name} onInput={(key) => binding.edit({ kind: "rename", path: own, key })} />
      <ScalarField
        binding={binding}
        schema={{ ...values, title: "URL", description: schema.description }}
        path={own}
        value={value[name]}
        essential
      />
    </div>
  );
}

/** Items with fields of their own show as one line each, and open one at a time. */
function ListField({ binding, schema, path, value, after }: FieldProps): JSX.Element {
  const [open, setOpen] = useState<number>();
  const [focus, setFocus] = useState<{ selector: string; nth?: number; caret?: number | null }>();
  // The item that was just added, until its author moves or closes it.
  const [added, setAdded] = useState<number>();
  const list = useRef<HTMLFieldSetElement>(null);
  useLayoutEffect(() => {
    const element = focus && list.current?.querySelectorAll<HTMLElement>(focus.selector)[focus.nth ?? 0];
    element?.focus();
    if (element instanceof HTMLInputElement && typeof focus?.caret === "number") {
      element.setSelectionRange(focus.caret, focus.caret);
    }
  }, [focus]);
  const row = (index: number): string => `:scope > ol > li:nth-child(${index + 1})`;
  useLayoutEffect(() => {
    const to = added === undefined ? undefined : binding.moveToWhereItWorks([...path, added]);
    if (added === undefined || to === undefined) return;
    // Its author may be in the middle of typing, so the cursor moves with it.
    const controls = [...(list.current?.querySelectorAll<HTMLInputElement>(`${row(added)} ${CONTROLS}`) ?? [])];
    const nth = controls.indexOf(document.activeElement as HTMLInputElement);
    setAdded(to);
    setOpen(to);
    if (nth >= 0) setFocus({ selector: `${row(to)} ${CONTROLS}`, nth, caret: controls[nth]?.selectionStart });
  });

  const isNone = allowsNone(schema) && value === NONE;
  const items = isNone ? [] : (value ?? []);
  if (!Array.isArray(items)) return <WrongShape label={schema.title ?? "List"} />;
  const itemSchema = resolved(schema.items ?? {});
  const noun = (itemSchema.title ?? "item").toLowerCase();
  const change = (edits: readonly YamlEdit[], opened: number | undefined, selector: string): void => {
    binding.edit(...edits);
    setOpen(opened);
    setFocus({ selector });
    setAdded(undefined);
  };
  const toggle = (index: number): void => {
    setOpen(open === index ? undefined : index);
    setAdded(undefined);
  };

  const add = (): void => {
    const blank = blankOf(itemSchema);
    const catchAll = items.findIndex((item) => isRecord(item) && item.prefix === "/" && !item.negotiate);
    const index = catchAll >= 0 ? catchAll : items.length;
    const edit: YamlEdit =
      items.length === 0
        ? { kind: "set", path, value: [blank], after }
        : catchAll >= 0
          ? { kind: "insert", path: [...path, index], side: "before", value: blank }
          : { kind: "insert", path: [...path, index - 1], side: "after", value: blank };
    change([edit], index, `${row(index)} input`);
    setAdded(index);
  };
  const remove = (index: number): void => {
    const key: YamlEdit[] = items.length === 1 ? [{ kind: "remove", path }] : [];
    change([{ kind: "remove", path: [...path, index] }, ...key], undefined, ":scope > p > button");
  };
  const move = (index: number, to: number): void => {
    const selector = `${row(to)} > .item-actions > [data-step="${to - index}"]`;
    const atEnd = to === 0 || to === items.length - 1;
    change([{ kind: "swap", path: [...path, Math.min(index, to)] }], to, atEnd ? `${row(to)} > button` : selector);
  };

  const removeButton = (index: number): JSX.Element => (
    <button type="button" class="button small" aria-label={`Remove ${noun} ${index + 1}`} onClick={() => remove(index)}>
      Remove
    </button>
  );
  const moveButton = (index: number, step: number, label: string): JSX.Element | false =>
    items[index + step] !== undefined && (
      <button type="button" class="button small" data-step={step} onClick={() => move(index, index + step)}>
        {label}
      </button>
    );

  return (
    <fieldset class="field" ref={list}>
      <legend>{schema.title}</legend>
      <p class="hint">{schema.description}</p>
      <ol class="items">
        {items.map((item: unknown, index) => {
          const own = { binding, schema: itemSchema, path: [...path, index] };
          if (!isRecord(item)) {
            return (
              <li key={index} class="item-line">
                <ScalarField {...own} value={item} essential />
                {removeButton(index)}
              </li>
            );
          }
          const Fields = itemSchema.properties ? ObjectFields : PairFields;
          return (
            <li key={index} class="item">
              <button type="button" aria-expanded={open === index} onClick={() => toggle(index)}>
                <Summary {...own} value={item} />
              </button>
              {open === index && <Fields {...own} value={item} />}
              {open === index && (
                <div class="actions item-actions">
                  {moveButton(index, -1, "Move up")}
                  {moveButton(index, 1, "Move down")}
                  {removeButton(index)}
                </div>
              )}
            </li>
          );
        })}
      </ol>
      <p>
        <button type="button" class="button small" onClick={add}>
          Add {noun}
        </button>{" "}
        {allowsNone(schema) && items.length === 0 && (
          <label>
            <input
              type="checkbox"
              checked={isNone}
              onChange={() =>
                binding.edit(isNone ? { kind: "remove", path } : { kind: "set", path, value: NONE, after })
              }
            />{" "}
            There are none
          </label>
        )}
      </p>
    </fieldset>
  );
}

function Summary({ binding, schema, path, value }: ObjectProps): JSX.Element {
  const [first, second] = wordsOf(schema, value);
  const kind = alternativesOf(schema).find((key) => key in value);
  const severities = binding.findingsAt(path).map(({ severity }) => severity);
  return (
    <>
      <b>
        <Code text={first || "(new)"} />
      </b>
      {kind && kind !== "exact" && <Tag>{kind}</Tag>}
      {severities.includes("error") ? <Tag tone="bad">error</Tag> : severities[0] && <Tag tone="warn">warning</Tag>}
      <span class="item-target">
        <Code text={second ?? ""} />
      </span>
    </>
  );
}

/** An item's plain values, in the schema's order. */
function wordsOf({ properties }: Schema, item: Readonly<Record<string, unknown>>): string[] {
  const values = properties ? Object.keys(properties).map((key) => item[key]) : Object.entries(item).flat();
  return values
    .map((value) => (value === true ? "yes" : value))
    .filter((value) => value !== undefined && ![value].flat().some(isRecord))
    .map((value) => [value ?? ""].flat().join(", "));
}
