import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { PageAttachment } from '../../data';
import { type Content, download, readContent } from '../attachment-content';

const AT_A_TIME = 12;

function sizeText(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 1e6 ? `${Math.round(bytes / 1000)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

function Viewer({ name, content, onClose }: { name: string; content: Content; onClose: () => void }): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const { imageUrl, text, isCut } = content;
  return (
    <dialog
      ref={dialog}
      aria-label={name}
      onClose={onClose}
      onClick={({ target }) => target === dialog.current && dialog.current?.close()}
    >
      <div class="card-head">
        <h3>{name}</h3>
        <button onClick={() => dialog.current?.close()}>Close</button>
      </div>
      <div class="viewed" tabIndex={0}>
        {imageUrl ? (
          <img src={imageUrl} alt={name} />
        ) : (
          <pre>{isCut ? `${text}\n[… download it to read the rest …]` : text}</pre>
        )}
      </div>
    </dialog>
  );
}

function Attachment({ name, place }: { name: string; place: number }): VNode {
  const content = useMemo(() => readContent(place), [place]);
  const [isOpen, setOpen] = useState(false);
  const { imageUrl, text, bytes } = content;
  return (
    <li class="attachment">
      {(imageUrl ?? text) === undefined ? (
        <div class="preview blank">No preview</div>
      ) : (
        <div class="preview">
          {imageUrl ? <img src={imageUrl} alt="" /> : <span class="text">{text?.slice(0, 600)}</span>}
          <button aria-label={`Open ${name}`} onClick={() => setOpen(true)} />
        </div>
      )}
      <div class="caption">
        <span class="name" title={name}>
          {name}
        </span>
        <button
          aria-label={`Download ${name}, ${sizeText(bytes)}`}
          title="Download"
          onClick={() => download(place, name)}
        >
          ↓ {sizeText(bytes)}
        </button>
      </div>
      {isOpen && <Viewer name={name} content={content} onClose={() => setOpen(false)} />}
    </li>
  );
}

export function Attachments({ attachments }: { attachments: readonly PageAttachment[] }): VNode {
  const [shown, show] = useState(AT_A_TIME);
  const item = ({ name, content }: PageAttachment): VNode =>
    content === undefined ? (
      <li class="attachment">
        <div class="preview blank">Left out of this page, for its size. The JSON and XML reports have it.</div>
        <div class="caption">
          <span class="name" title={name}>
            {name}
          </span>
        </div>
      </li>
    ) : (
      <Attachment name={name} place={content} />
    );
  const rest = attachments.length - shown;
  return (
    <div>
      <ul class="attachments" aria-label="Attachments">
        {attachments.slice(0, shown).map(item)}
      </ul>
      {attachments.length > AT_A_TIME && (
        <button onClick={() => show(rest > 0 ? shown * 4 : AT_A_TIME)}>
          {rest > 0 ? `Show more attachments (${rest} left)` : 'Show fewer attachments'}
        </button>
      )}
    </div>
  );
}
