// The public API as plain data, read from the built declarations. The reference and the snapshot are made from it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { root } from '../build/plugins.js';

const TYPES = join(root, 'dist/types');
const KINDS = [
  [ts.SymbolFlags.Function, 'function'],
  [ts.SymbolFlags.Class, 'class'],
  [ts.SymbolFlags.Variable, 'const'],
  [ts.SymbolFlags.Interface, 'interface'],
  [ts.SymbolFlags.TypeAlias, 'type'],
];

const printer = ts.createPrinter({ removeComments: true });

/** A declaration or a type on one line, without what does not concern a caller. */
function print(node) {
  return printer
    .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
    .replace(/\s+/g, ' ')
    .replace(/^(export )?(declare )?|;$|;(?= })/g, '')
    .replace(/(?<!-)\breadonly (?=[\w'[\] -]+\??:)/g, '');
}

const kindOf = (symbol) => KINDS.find(([flag]) => symbol.flags & flag)?.[1];
const commentOf = (node) => (ts.getTextOfJSDocComment(node?.jsDoc?.at(-1).comment) ?? '').trim();
const docOf = (node) => commentOf(node).replace(/\s*\n\s*/g, ' ');
const byName = (a, b) => a.name.localeCompare(b.name, 'en');

/** An interface's own members, then the others as declared: the checker's sequence changes with unrelated code. */
function byPlace(owner) {
  const placeOf = ({ name, declarations: [node] = [] }) =>
    node ? `${node.parent === owner ? '' : node.getSourceFile().fileName} ${node.pos}` : name;
  return (a, b) => placeOf(a).localeCompare(placeOf(b), 'en', { numeric: true });
}

/** The properties with a comment that are written out inside a type. */
function detailsOf(node) {
  const details = ts.isPropertySignature(node) && docOf(node) ? [{ text: print(node), doc: docOf(node) }] : [];
  ts.forEachChild(node, (child) => void details.push(...detailsOf(child)));
  return details;
}

class Reader {
  /** The types that exports mention and no entry point exports. */
  supporting = new Set();

  constructor(program, exported) {
    this.checker = program.getTypeChecker();
    this.exported = exported;
  }

  describe(symbol) {
    const kind = kindOf(symbol);
    const [first] = symbol.declarations;
    const doc = docOf(kind === 'const' ? first.parent.parent : first);
    this.mentions = new Set();
    const parts = this[kind](symbol, first);
    this.mentions.delete(symbol.name);
    return { name: symbol.name, kind, doc, members: [], details: [], ...parts, mentions: [...this.mentions].sort() };
  }

  function({ declarations }) {
    return { signatures: declarations.map((node) => this.text(node)), options: this.optionsOf(declarations.at(-1)) };
  }

  const({ name }, node) {
    const signature = node.type && this.checker.getTypeAtLocation(node).getCallSignatures().at(-1);
    const declared = node.type ? `${name}: ${this.typeText(node.type)}` : print(node);
    return { signatures: [`const ${declared}`], options: signature && this.optionsOf(signature.declaration) };
  }

  type(symbol, node) {
    const declared = this.checker.getDeclaredTypeOfSymbol(symbol);
    const heading = `type ${symbol.name}${this.parametersOf(node)}`;
    // A record that is computed from a table shows as its entries.
    if (declared.isIntersection() && print(node.type).includes('typeof')) {
      return { signatures: [heading], members: declared.getProperties().map((member) => this.property(member)) };
    }
    return { signatures: [`${heading} = ${this.typeText(node.type)}`], details: detailsOf(node) };
  }

  /** Members that come from an exported base stand there alone. All others are spelt out. */
  interface(symbol, node) {
    const { checker } = this;
    const bases = (node.heritageClauses?.[0].types ?? []).filter(({ expression }) =>
      this.exported.has(this.symbolAt(expression)),
    );
    const inherited = bases.flatMap((base) => checker.getTypeAtLocation(base).getProperties());
    const own = checker
      .getDeclaredTypeOfSymbol(symbol)
      .getProperties()
      .filter((member) => !inherited.some(({ declarations }) => declarations?.[0] === member.declarations?.[0]))
      .sort(byPlace(node));
    const calls = node.members.filter(ts.isCallSignatureDeclaration).map((call) => this.member(call));
    const extension = bases.length > 0 ? ` extends ${bases.map((base) => this.text(base)).join(', ')}` : '';
    return {
      signatures: [`interface ${symbol.name}${this.parametersOf(node)}${extension}`],
      members: [...calls, ...own.map((member) => this.property(member, node))],
    };
  }

  class(symbol, node) {
    const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
    const members = node.members.filter(({ name }) => !name || !ts.isPrivateIdentifier(name));
    return {
      signatures: [`class ${symbol.name}${this.parametersOf(node)}${base ? ` ${this.text(base).trim()}` : ''}`],
      members: members.map((member) => this.member(member)),
    };
  }

  member(node) {
    const text = this.text(node).replace(/^get (\w+)\(\)/, '$1');
    const doc = docOf(node) || this.inheritedDoc(node);
    return { name: node.name?.getText(), text, doc, options: node.parameters && this.optionsOf(node) };
  }

  /** As an editor shows it: from the interface that a class implements. */
  inheritedDoc({ name }) {
    const parts = name && this.checker.getSymbolAtLocation(name)?.getDocumentationComment(this.checker);
    return ts.displayPartsToString(parts).replace(/\s*\n\s*/g, ' ');
  }

  property(symbol, owner) {
    const node = symbol.declarations?.[0];
    if (node && ts.isMethodSignature(node)) return this.member(node);
    // The words of a generic base would name its type parameters.
    const isVerbatim = node?.type && (node.parent === owner || !node.parent.typeParameters);
    const type = isVerbatim
      ? this.typeText(node.type)
      : this.checker.typeToString(this.checker.getNonNullableType(this.checker.getTypeOfSymbol(symbol)));
    const mark = symbol.flags & ts.SymbolFlags.Optional ? '?' : '';
    return {
      name: symbol.name,
      text: `${symbol.name}${mark}: ${type.replace('<ArrayBufferLike>', '')}`,
      doc: docOf(node),
    };
  }

  /** The names of the options, if the last parameter holds them. */
  optionsOf({ parameters }) {
    const last = parameters.at(-1);
    if (last?.name.getText() !== 'options') return undefined;
    const given = this.checker.getTypeAtLocation(last.type);
    const type = this.checker.getBaseConstraintOfType(given) ?? given;
    const names = (type.isUnion() ? type.types : [type]).flatMap((one) => one.getProperties().map(({ name }) => name));
    return { position: parameters.length - 1, names: [...new Set(names)] };
  }

  /** Names that are taken from a table are spelt out. */
  typeText(node) {
    if (!/typeof|\['/.test(print(node))) return this.text(node);
    const type = this.checker.getTypeFromTypeNode(node);
    const choices = type.isUnion() && type.types.every((one) => one.isStringLiteral()) ? type.types : undefined;
    return (
      choices
        ?.map(({ value }) => `'${value}'`)
        .sort()
        .join(' | ') ?? this.text(node)
    );
  }

  parametersOf({ typeParameters }) {
    return typeParameters ? `<${typeParameters.map((node) => this.text(node)).join(', ')}>` : '';
  }

  /** Prints a node, and notes the types that it mentions. */
  text(node) {
    const visit = (child) => {
      const name = ts.isExpressionWithTypeArguments(child) ? child.expression : child.typeName;
      const symbol = name && this.symbolAt(name);
      if (symbol && kindOf(symbol) && symbol.declarations[0].getSourceFile().fileName.startsWith(TYPES)) {
        this.mentions.add(symbol.name);
        if (!this.exported.has(symbol)) this.supporting.add(symbol);
      }
      ts.forEachChild(child, visit);
    };
    visit(node);
    return print(node);
  }

  symbolAt(node) {
    return resolve(this.checker, this.checker.getSymbolAtLocation(node));
  }
}

function resolve(checker, symbol) {
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** Each entry point with its summary and its exports, and the types that those mention but nobody can import. */
export function readApi() {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const typed = Object.entries(exports).filter(([, { types }]) => types);
  const files = typed.map(([, { types }]) => join(root, types));
  const program = ts.createProgram(files, {
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es2023.d.ts', 'lib.dom.d.ts'],
    types: [],
    strict: true,
  });
  const checker = program.getTypeChecker();
  const modules = files.map((file) => program.getSourceFile(file));
  const symbols = modules.map((module) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(module)).map((symbol) => resolve(checker, symbol)),
  );
  const reader = new Reader(program, new Set(symbols.flat()));
  const entries = typed.map(([path], index) => ({
    name: `tesseral${path.slice(1)}`,
    summary: commentOf(modules[index].statements[0]).split('\n\n')[0].replaceAll('\n', ' '),
    exports: symbols[index].map((symbol) => reader.describe(symbol)).sort(byName),
  }));
  // Describing one may add others, which the loop then reaches.
  const supporting = [];
  for (const symbol of reader.supporting) supporting.push(reader.describe(symbol));
  return { entries, supporting: supporting.sort(byName) };
}
