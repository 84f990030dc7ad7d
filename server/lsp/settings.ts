// The user's settings, and whether the workspace is trusted.
import {
  DidChangeConfigurationNotification,
  Emitter,
  type ClientCapabilities,
  type Connection,
} from 'vscode-languageserver';
import { contributes } from '../../package.json';
import type { ClusterOptions, RunOptions } from '../../solver/problem/events';
import { TRUST_NOTIFICATION, type InitializationOptions } from '../protocol';

const DECLARED = contributes.configuration.properties;
const SECTION = 'lamella';

/** As a client sends them, so anything may be missing or of the wrong type. */
interface Given {
  live?: { mode?: unknown; budget?: unknown };
  gmsh?: { path?: unknown };
  cluster?: { launcher?: unknown; python?: unknown; folder?: unknown };
  threads?: unknown;
}

export class Settings {
  /** Resolves when the client has told its settings. */
  loaded = Promise.resolve();

  private given: Given = {};
  private isTrusted: boolean;
  private readonly changed = new Emitter<void>();
  readonly onChange = this.changed.event;

  constructor(connection: Connection, client: ClientCapabilities, options: InitializationOptions) {
    const update = (given: unknown): void => {
      this.given = given ?? {};
      this.changed.fire();
    };
    const pull = (): void => {
      this.loaded = connection.workspace.getConfiguration(SECTION).then(update, () => undefined);
    };
    connection.onInitialized(() => {
      if (client.workspace?.configuration) pull();
      if (client.workspace?.didChangeConfiguration?.dynamicRegistration) {
        void connection.client.register(DidChangeConfigurationNotification.type, {
          section: SECTION,
        });
      }
    });
    connection.onDidChangeConfiguration(({ settings }: { settings?: { lamella?: unknown } }) => {
      if (settings?.lamella) update(settings.lamella);
      else if (client.workspace?.configuration) pull();
    });

    this.isTrusted = options.isTrusted !== false;
    connection.onNotification(TRUST_NOTIFICATION, () => {
      this.isTrusted = true;
      this.changed.fire();
    });
  }

  /** `onType`, `onSave` or `off`. */
  get liveMode(): string {
    const { enum: modes, default: usual } = DECLARED['lamella.live.mode'];
    return modes.find((mode) => mode === this.given.live?.mode) ?? usual;
  }

  get liveBudgetSeconds(): number {
    return positive(this.given.live?.budget) ?? DECLARED['lamella.live.budget'].default;
  }

  get runOptions(): RunOptions {
    const path = this.given.gmsh?.path;
    const gmsh = typeof path === 'string' && path ? path : DECLARED['lamella.gmsh.path'].default;
    const threads = positive(this.given.threads);
    const programs = this.isTrusted ? { gmsh, cluster: this.cluster } : {};
    return { ...programs, threads: threads && Math.ceil(threads) };
  }

  private get cluster(): ClusterOptions {
    const text = (name: keyof ClusterOptions): string => {
      const given = this.given.cluster?.[name];
      return typeof given === 'string' ? given : DECLARED[`lamella.cluster.${name}`].default;
    };
    const python = text('python') || DECLARED['lamella.cluster.python'].default;
    return { launcher: text('launcher'), python, folder: text('folder') };
  }
}

function positive(value: unknown): number | undefined {
  return typeof value === 'number' && value > 0 ? value : undefined;
}
