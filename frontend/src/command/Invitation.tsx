import type { ComponentChildren } from "preact";
import { t } from "../i18n";
import { QrCode } from "../ui/QrCode";
import { dateAndTime } from "../ui/time";
import { useServerAddress } from "./serverAddress";

interface Props {
  /** The page that takes the code. */
  path: string;
  code: string;
  /** The code in groups, for reading out. */
  typed: string;
  expiresAt: string;
  label: string;
  children?: ComponentChildren;
}

/** A code that signs a device in, to be scanned or typed. */
export function Invitation({ path, code, typed, expiresAt, label, children }: Props) {
  const { origin, choice, hasOwnCertificate } = useServerAddress();
  return (
    <div class="stack join-code">
      <QrCode text={`${origin}${path}#${code}`} label={label} />
      <p class="code tag-id">{typed}</p>
      <p class="muted">
        {t("Or open {address} and type the code. It is valid until {time}.", {
          address: origin + path,
          time: dateAndTime(expiresAt),
        })}
      </p>
      {choice}
      {children}
      {hasOwnCertificate && (
        <details>
          <summary>{t("A tablet warns about the certificate?")}</summary>
          <p>{t("Scan this first. It shows how to trust this server, once for each tablet.")}</p>
          <QrCode
            text={`${origin.replace("https:", "http:")}/trust#${path}#${code}`}
            label={t("QR code to set up a tablet")}
          />
        </details>
      )}
    </div>
  );
}
