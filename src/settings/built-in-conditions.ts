const QUESTIONS = [
  ...['OnOs', 'OnArch', 'OnRuntime', 'OnNode', 'InNativeImage', 'AsRoot'],
  ...['If', 'IfEnv', 'IfProperty', 'IfReachable', 'IfCommand', 'IfFile', 'IfInstalled'],
];

/** The names under which our own annotations skip a test. A pattern for one is no slip, even where no test has it. */
export const BUILT_IN_CONDITIONS: readonly string[] = [
  ...QUESTIONS.flatMap((question) => [`enabled${question}`, `disabled${question}`]),
  ...[
    'disabled',
    'disabledUntil',
    'disabledIfArguments',
    'anyOf',
    'dependsOn',
    'stepwise',
    'methodSource',
    'cartesian',
  ],
];
