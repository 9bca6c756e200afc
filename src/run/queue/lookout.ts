import { CadanganError } from '../../common/errors.js';
import type { Log } from '../workbench.js';
import { differenceFrom, EDITION } from './edition.js';
import { type Party, Patience } from './patience.js';
import type { Member, Presence } from './presence.js';
import type { RedisLink } from './redis-link.js';

const refusalOf = ({ name, edition }: Member) => `The worker ${name} is refused: it ${differenceFrom(edition)}.`;

/** Watches Redis and the workers for a run, and words the error when one of them keeps it waiting too long. */
export class Lookout {
  private readonly link: RedisLink;
  private readonly presence: Presence;
  private readonly log: Log;
  private readonly patience: Patience;
  private stranger: Member | undefined;
  private workers: number | undefined;

  constructor(link: RedisLink, presence: Presence, timeoutSeconds: number, log: Log) {
    this.link = link;
    this.presence = presence;
    this.log = log;
    this.patience = new Patience(timeoutSeconds);
  }

  async look(): Promise<void> {
    const members = await this.presence.renew();
    this.patience.heardFrom('redis');
    for (const stranger of this.presence.newStrangers(members)) this.log.warn({}, refusalOf(stranger));
    this.stranger = members.find(({ edition }) => edition !== EDITION);

    const workers = members.filter(({ edition }) => edition === EDITION).length;
    if (workers > 0) this.patience.heardFrom('worker');
    if (workers === this.workers) return;
    this.workers = workers;
    const facts = { queue: this.link.address.label, workers };
    if (workers > 0) this.log.info(facts, 'Workers on the queue');
    else this.log.warn(facts, `No worker is on the queue. Shards wait ${this.patience.limitFor('worker')} s for one`);
  }

  resultCame(): void {
    this.patience.heardFrom('result');
    this.patience.heardFrom('worker');
  }

  /** To be called for each second in which shards are out. */
  overdue(): CadanganError | undefined {
    const party = this.patience.tick();
    return party && this.errorFor(party, this.patience.limitFor(party));
  }

  private errorFor(party: Party, seconds: number): CadanganError {
    if (party === 'redis') return this.link.silence(seconds);
    const { label } = this.link.address;
    if (party === 'result') {
      const cure = 'Read their logs and restart them, or wait longer with --queue-timeout.';
      return new CadanganError('failure', `The workers at ${label} have returned no shard for ${seconds} s. ${cure}`);
    }
    const cure = this.stranger
      ? refusalOf(this.stranger)
      : 'Start `cadangan worker` with the same --queue, or wait longer with --queue-timeout.';
    return new CadanganError('failure', `No worker came to the queue at ${label} within ${seconds} s. ${cure}`);
  }
}
