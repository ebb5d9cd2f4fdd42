// The public surface as text with one fact to a line, and without prose: a diff of it shows what programs would notice.

function declarationLines({ signatures, members }) {
  return [...signatures, ...members.map(({ text }) => `  ${text}`)];
}

/** `api` is what `readApi` gives. */
export function librarySnapshot({ entries, supporting }) {
  const sections = [...entries, { name: 'supporting types, not exported', exports: supporting }];
  return sections.map(({ name, exports }) => `# ${name}\n${exports.flatMap(declarationLines).join('\n')}\n`).join('\n');
}

function describeValue(heading, { argChoices, defaultValue, mandatory }) {
  const facts = [
    mandatory && 'required',
    argChoices && `one of ${argChoices.join(', ')}`,
    defaultValue !== undefined && `default ${JSON.stringify(defaultValue)}`,
  ];
  return `  ${[heading, ...facts.filter(Boolean)].join('; ')}`;
}

function describeArgument(argument) {
  const name = `${argument.name()}${argument.variadic ? '...' : ''}`;
  return describeValue(argument.required ? `<${name}>` : `[${name}]`, argument);
}

/** The arguments and flags of Commander's commands, and of those below them. */
export function commandSnapshot(commands, parent = 'tesseral') {
  const describe = (command) => {
    const name = `${parent} ${command.name()}`;
    const flags = command.options.map((option) => describeValue(option.flags, option)).sort();
    const lines = [name, ...command.registeredArguments.map(describeArgument), ...flags];
    return `${lines.join('\n')}\n${commandSnapshot(command.commands, name)}`;
  };
  return commands.map(describe).join('');
}
