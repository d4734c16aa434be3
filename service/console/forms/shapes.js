// Reads a JSON Schema for the ways in which a value may be entered.

import {isObject} from "../json.js";

const SCALARS = ["string", "integer", "number", "boolean"];
const ANYTHING = {anyOf: [...SCALARS, "array", "object"].map(type => ({type}))};
const UNKNOWN = {};

const known = new WeakMap();

export const isScalar = value => !Array.isArray(value) && !isObject(value);

/**
 * Each shape is `{kind, title, schema}`, and its kind is one of:
 * - "scalar", with `scalar`: what text, numbers or choices it takes.
 * - "pair", "numbers" or "words": a list of such scalars. With `alone`, a scalar may stand for a list of one.
 * - "list", of anything else, or "matrix".
 * - "record", with fixed keys. With `bare`, a scalar may stand for a record that has only that key.
 * - "map", whose keys are the user's own.
 */
export function shapesOf(schema = UNKNOWN) {
  if (!known.has(schema)) known.set(schema, read(schema));
  return known.get(schema);
}

/** The shape that suits a value best. A value that its schema does not allow is still shown, so that it can be put right. */
export function shapeFor(schema, value) {
  const fitting = shapesOf(schema).filter(shape => fits(shape, value));
  return fitting.find(shape => shape.kind !== "record" || suits(shape, value)) ?? fitting.find(shape => !shape.tag)
    ?? shapesOf(UNKNOWN).find(shape => fits(shape, value));
}

export function fits({kind, schema, alone, bare}, value) {
  if (value == null) return true;
  if (isObject(value)) return kind === "record" || kind === "map";
  if (isScalar(value)) return kind === "scalar" || Boolean(alone ?? bare);
  if (kind === "matrix") return value.every(Array.isArray);
  if (kind === "list") return shapesOf(schema.items).some(shape => fits(shape, value[0]));
  return ["numbers", "words", "pair"].includes(kind) && value.every(isScalar) && (kind !== "pair" || value.length <= 2);
}

export const isNullable = schema => variantsOf(schema).some(variant => variant.type === "null");

function suits({schema, tag}, value) {
  if (!isObject(value)) return true;
  if (tag) return spelling(value[tag.key]) === spelling(tag.value);
  return Object.keys(value).every(key => Object.hasOwn(schema.properties, key));
}

const spelling = word => String(word).toLowerCase().replace(/[\s_-]/g, "");

function variantsOf(schema) {
  if (schema.anyOf) return schema.anyOf.flatMap(variantsOf);
  return schema.type ? [schema.type].flat().map(type => ({...schema, type})) : variantsOf(ANYTHING);
}

function read(schema) {
  const variants = variantsOf(schema);
  const scalar = scalarOf(variants);
  const shapes = [
    ...variants.filter(each => each.type === "array").flatMap(each => listShapes(each, scalar)),
    ...variants.filter(each => each.type === "object").map(each => objectShape(each, scalar)),
  ];
  const standsAlone = scalar && !shapes.some(shape => shape.alone ?? shape.bare);
  return standsAlone ? [{kind: "scalar", title: "One value", schema, scalar}, ...shapes] : shapes;
}

function scalarOf(variants) {
  const scalars = variants.filter(each => SCALARS.includes(each.type));
  const takes = (...types) => scalars.some(each => !each.enum && types.includes(each.type));
  if (!scalars.length) return undefined;
  return {
    takesText: takes("string"),
    takesNumbers: takes("integer", "number"),
    takesFractions: takes("number"),
    choices: scalars.flatMap(each => each.enum ?? (each.type === "boolean" ? [true, false] : [])).filter(each => each !== null),
    format: scalars.map(each => each["x-format"] ?? each.format).find(Boolean),
  };
}

function listShapes(schema, alone) {
  if (schema["x-axes"]) return [{kind: "matrix", schema}];
  const variants = variantsOf(schema.items ?? UNKNOWN);
  const scalar = scalarOf(variants);
  const isDetailed = variants.some(each => ["array", "object"].includes(each.type));
  const detailed = {kind: "list", title: scalar ? "A list in detail" : "A list", schema};
  if (!scalar) return [detailed];
  const simple = schema.minItems === 2 && schema.maxItems === 2
    ? {kind: "pair", title: "From and to", schema, scalar}
    : {kind: scalar.takesText || scalar.choices.length ? "words" : "numbers", title: alone ? "One or more" : "A list", schema, scalar, alone};
  return isDetailed ? [simple, detailed] : [simple];
}

/** A record's `tag` is the key that says which of several kinds it is, as "rule" does. */
function objectShape(schema, scalar) {
  const {properties, required = []} = schema;
  if (!properties) return {kind: "map", title: "Values by name", schema};
  const key = required.find(name => properties[name].enum?.length === 1);
  return {
    kind: "record",
    title: key ? properties[key].enum[0] : schema.title ?? `With ${(required.length ? required : Object.keys(properties).slice(0, 2)).join(", ")}`,
    schema,
    tag: key && {key, value: properties[key].enum[0], description: properties[key].description},
    bare: scalar && required.length === 1 ? required[0] : undefined,
  };
}
