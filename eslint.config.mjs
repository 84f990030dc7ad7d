import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The solver's folders, lowest first. Each may import only from those before it. */
const solverLayers = [
  'problem',
  'drawing',
  'kernels',
  'geometry',
  'mesh',
  'formats',
  'meshing',
  'linalg',
  'krylov',
  'preconditioners',
  'elements',
  'physics',
  'discretisation',
  'estimators',
  'results',
  'shells',
  'views',
  'analysis',
  'process',
];

/** The server's folders, in the same sense. */
const serverLayers = ['language', 'runs', 'reports', 'lsp', 'cli', 'api'];

const editorApi = { regex: '^vscode$', message: 'Only client/ may use the editor API.' };
const numerics = {
  regex: '/solver/(?!problem/|drawing/|catalog$)',
  message: 'Outside solver/, use only solver/problem, solver/drawing and solver/catalog.',
};

function folders(names) {
  return { regex: `^(\\.\\./)+(${names.join('|')})/`, message: 'Imports run one way.' };
}

function forbid(files, patterns) {
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

function layered(root, layers, outside, patterns) {
  return layers.map((layer, index) =>
    forbid(`${root}/${layer}/**`, [folders([...layers.slice(index + 1), ...outside]), ...patterns]),
  );
}

export default defineConfig(
  { ignores: ['dist', '.vscode-test'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['{client,server,solver}/**/*.ts'],
    ignores: ['solver/kernels/assembly/**'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  layered('solver', solverLayers, ['server', 'client'], [{ ...editorApi, regex: '^vscode' }]),
  layered('server', serverLayers, ['client'], [editorApi, numerics]),
  forbid('client/**', [
    numerics,
    { regex: '/server/(?!protocol)', message: 'The client knows only server/protocol.' },
  ]),
);
