import { Queue, QueueEvents } from 'bullmq';
import type { PackedModel } from '../../valuation/shard-task.js';
import { Depot, type Ticket } from './depot.js';
import { QUEUE_NAME } from './edition.js';
import type { RedisLink } from './redis-link.js';
import { ATTEMPTS, KEY_PREFIX } from './settings.js';
import { within } from './within.js';

/** How long a shard waits for its event before it looks for itself: a restart of Redis loses events. */
const RECHECK_MS = 2000;

/** A task that is out. */
interface Errand {
  readonly jobId: string;
  readonly number: number;
  /** Whether its job has ended since it was last looked at. */
  hasNews: boolean;
  failure?: string;
  wake?: () => void;
}

export type Delivery = { readonly result: Buffer } | { readonly failure: string };

/** Sends a run's tasks through BullMQ, and fetches their results. What Redis loses is sent again. */
export class Dispatcher {
  readonly depot: Depot;
  private readonly id: string;
  private readonly queue: Queue<Ticket>;
  private readonly events: QueueEvents;
  private readonly errands = new Map<string, Errand>();
  private readonly modelsSent = new Set<string>();
  private readonly additions = new Set<Promise<unknown>>();
  private sent = 0;
  private isRecalled = false;

  constructor(link: RedisLink, id: string) {
    this.id = id;
    this.depot = new Depot(link.bulk, id);
    const options = { connection: link.control, prefix: KEY_PREFIX };
    const defaultJobOptions = { attempts: ATTEMPTS, removeOnComplete: true, removeOnFail: true, stackTraceLimit: 0 };
    this.queue = new Queue(QUEUE_NAME, { ...options, defaultJobOptions, skipMetasUpdate: true });
    this.events = new QueueEvents(QUEUE_NAME, { ...options, lastEventId: '0-0' });
    this.events.on('completed', ({ jobId }) => this.tell(jobId));
    this.events.on('failed', ({ jobId, failedReason }) => this.tell(jobId, failedReason));
    // Connections mend themselves, and the lookout reports one that does not.
    this.queue.on('error', () => {});
    this.events.on('error', () => {});
  }

  /** Rejects with the client's own error if Redis turns a command down. */
  async deliver(model: PackedModel, task: Buffer): Promise<Delivery> {
    const number = ++this.sent;
    const errand: Errand = { jobId: `${this.id}-${number}`, number, hasNews: false };
    this.errands.set(errand.jobId, errand);
    for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
      await this.send(errand, model, task);
      const delivery = await this.follow(errand);
      if (delivery) {
        await this.depot.forget(number);
        this.errands.delete(errand.jobId);
        return delivery;
      }
      this.modelsSent.delete(model.key);
    }
    return { failure: `Redis lost it ${ATTEMPTS} times, as when it is restarted or flushed` };
  }

  /** Takes the run's data and tickets out of Redis. A ticket that a worker holds goes when that worker is done. */
  async recall(): Promise<void> {
    this.stop();
    await Promise.allSettled(this.additions);
    await Promise.all([this.depot.remove(), ...[...this.errands.keys()].map((jobId) => this.queue.remove(jobId))]);
  }

  async close(): Promise<void> {
    this.stop();
    await within(300, Promise.all([this.events.close(), this.queue.close()]));
  }

  private stop(): void {
    this.isRecalled = true;
    for (const { wake } of this.errands.values()) wake?.();
  }

  private throwIfRecalled(): void {
    if (this.isRecalled) throw new Error('the run has left the queue');
  }

  private async send({ jobId, number }: Errand, model: PackedModel, task: Buffer): Promise<void> {
    this.throwIfRecalled();
    // One connection keeps its commands in order, so a model arrives before every task that names it.
    const modelPut = this.modelsSent.has(model.key) || this.depot.putModel(model);
    this.modelsSent.add(model.key);
    await Promise.all([modelPut, this.depot.putTask(number, task)]);
    this.throwIfRecalled();
    const addition = this.queue.add('shard', { depot: this.id, number }, { jobId });
    this.additions.add(addition);
    await addition.finally(() => this.additions.delete(addition));
  }

  /** Undefined if the job is gone and left no result. */
  private async follow(errand: Errand): Promise<Delivery | undefined> {
    for (;;) {
      this.throwIfRecalled();
      if (!errand.hasNews) await nap(errand);
      this.throwIfRecalled();
      // The job is looked for first: a worker stores the result before it ends the job.
      const hasEnded = errand.hasNews || (await this.queue.getJobState(errand.jobId)) === 'unknown';
      const result = await this.depot.result(errand.number);
      if (result) return { result };
      if (errand.failure !== undefined) return { failure: errand.failure };
      if (hasEnded) {
        errand.hasNews = false;
        return undefined;
      }
    }
  }

  private tell(jobId: string, failure?: string): void {
    const errand = this.errands.get(jobId);
    if (!errand) return;
    errand.hasNews = true;
    errand.failure = failure;
    errand.wake?.();
  }
}

function nap(errand: Errand): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, RECHECK_MS);
    errand.wake = () => {
      clearTimeout(timer);
      resolve();
    };
  });
}
