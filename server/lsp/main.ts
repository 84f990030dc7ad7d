// The program of the language server. Its transport is named on the command line.
import { createConnection } from 'vscode-languageserver/node';
import { serve } from './server';

serve(createConnection());
