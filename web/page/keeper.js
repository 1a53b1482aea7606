// Keeps the reader's work: in the page's address, and as drafts in the browser's storage.

import { FIRST_PROGRAM } from "./examples.js";
import { fromLink, newDraft, toLink } from "./place.js";

/** @typedef {import("./place.js").Place} Place */

/** Milliseconds between two changes of the address. Safari allows 100 in 30 seconds. */
const RATION = 400;
/** Browsers ignore or refuse an address that is much longer. */
const LONGEST_LINK = 1_000_000;
/** What the address has in place of a longer program. */
const TOO_LONG = "-- This program was too long for a link.";
/** The key of a draft is this and its name. Its value is the time of its last use, a space, and its link. */
const PREFIX = "tokam.draft.";

/** The program that this tab last read or wrote as each draft. @type {Map<string, string>} */
const seen = new Map();

/** @type {(stored: string | null) => string} */
const linkIn = (stored) => stored?.split(" ")[1] ?? "";

/** The drafts, latest first. A browser may deny all access to its storage. */
export function drafts() {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    keys.sort((a, b) => parseInt(localStorage[b]) - parseInt(localStorage[a]));
    return keys.map((key) => fromLink(linkIn(localStorage[key]), key.slice(PREFIX.length)));
  } catch {
    return [];
  }
}

/** Goes on with a draft, which then follows the reader's changes. @param {Place} draft */
export function resume(draft) {
  seen.set(draft.draft, draft.term);
  return draft;
}

/**
 * The place that the address stands for. After a reload it goes on with its draft, unless another tab
 * has changed that: the address may then hold the only copy of this tab's text.
 */
export function arrive() {
  const [link, kept] = [location.hash.slice(1), drafts()];
  const place = fromLink(link);
  const draft = link ? kept.find(({ draft }) => draft === history.state?.draft) : kept[0];
  if (draft && (!link || place.term === TOO_LONG)) return resume(draft);
  if (draft?.term === place.term) return resume({ ...place, draft: draft.draft });
  return new URLSearchParams(link).has("term") ? place : { ...place, term: FIRST_PROGRAM };
}

export class Keeper {
  /** The place that has yet to be written. @type {Place | undefined} */
  due;
  timer = 0;
  /** Whether the address holds the program. */
  isLinked = true;

  /** @param {(trouble: string) => void} onTrouble */
  constructor(onTrouble) {
    this.onTrouble = onTrouble;
    addEventListener("pagehide", () => this.write());
    document.addEventListener("visibilitychange", () => this.write());
  }

  /**
   * @param {Place} place
   * @param {boolean} isEdited Only a program that the reader has edited becomes a draft.
   */
  keep(place, isEdited = false) {
    if (this.due !== place) this.leave();
    if (isEdited && !seen.has(place.draft)) seen.set(place.draft, "");
    this.due = place;
    this.timer ||= window.setTimeout(() => this.write(), RATION);
  }

  /** @param {Place} place */
  has(place) {
    return seen.has(place.draft);
  }

  /** @param {Place} place */
  forget(place) {
    this.store({ ...place, term: "" });
    seen.delete(place.draft);
  }

  /**
   * The reader has put `term` in place of the whole text, so it is another program, and the old one stays.
   * @param {Place} place
   * @param {string} term
   */
  branch(place, term) {
    this.leave();
    const same = drafts().find((draft) => draft.term === term);
    place.draft = same ? resume(same).draft : newDraft();
  }

  /** The address is about another program now, so what is due goes only to its draft. */
  leave() {
    if (this.due) this.store(this.due);
    this.due = undefined;
  }

  write() {
    const place = this.due;
    clearTimeout(this.timer);
    [this.due, this.timer] = [undefined, 0];
    if (!place) return;
    const link = toLink(place);
    this.isLinked = link.length <= LONGEST_LINK;
    if (!this.isLinked && !seen.has(place.draft)) seen.set(place.draft, "");
    this.store(place);
    try {
      history.replaceState({ draft: place.draft }, "", `#${this.isLinked ? link : toLink({ ...place, term: TOO_LONG })}`);
    } catch {
      // The browser's ration is used up, or it allows no address at all here.
      this.isLinked = false;
    }
  }

  /**
   * An empty draft is removed. If another tab has changed the draft, this one goes on under a new name.
   * @param {Place} place
   */
  store(place) {
    if (!seen.has(place.draft)) return;
    try {
      const kept = fromLink(linkIn(localStorage.getItem(PREFIX + place.draft)));
      if (kept.term !== seen.get(place.draft)) place.draft = newDraft();
      if (place.term === "") localStorage.removeItem(PREFIX + place.draft);
      else localStorage.setItem(PREFIX + place.draft, `${Date.now()} ${toLink(place)}`);
      seen.set(place.draft, place.term);
    } catch {
      this.onTrouble("This browser cannot keep the program. Download it before you leave.");
    }
  }
}
