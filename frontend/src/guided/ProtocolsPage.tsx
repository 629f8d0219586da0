import "./guided.css";
import { useSignal } from "@preact/signals";
import { Download, FileUp, Trash2 } from "lucide-preact";
import { api, call, Refused } from "../api/client";
import type { Api } from "../api/types";
import type { Protocol } from "../domain/protocol";
import { t } from "../i18n";
import { Frame } from "../shell/Frame";
import { Gate } from "../shell/Gate";
import { Button, FileButton } from "../ui/Button";
import { Confirm } from "../ui/Confirm";
import { download } from "../ui/download";
import { Notice } from "../ui/Notice";
import { useLoaded } from "../ui/useLoaded";
import { protocols, refreshProtocols } from "./library";

export function ProtocolsPage() {
  return (
    <Gate to="COMMANDERS">
      <Frame title={t("Triage protocols")}>
        <Adding />
        <Held />
      </Frame>
    </Gate>
  );
}

type Progress =
  { file: File; fault: string } | { file: File; checked: Protocol } | { added: Protocol };

function upload(path: "/api/v1/protocols" | "/api/v1/protocols/check", file: File) {
  const form = new FormData();
  form.set("file", file);
  return call<Protocol>(api.POST(path, { body: form as unknown as Api["ProtocolUpload"] }));
}

function Adding() {
  const progress = useSignal<Progress | null>(null);
  async function check(chosen: File): Promise<void> {
    progress.value = null;
    // A copy, so that what is added is what was checked, even if the file is edited meanwhile.
    // The server refuses far less than the megabyte.
    const file = new File([await chosen.slice(0, 2 ** 20).arrayBuffer()], chosen.name);
    try {
      progress.value = { file, checked: await upload("/api/v1/protocols/check", file) };
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      progress.value = { file, fault: error.message };
    }
  }
  async function add(file: File): Promise<void> {
    progress.value = { added: await upload("/api/v1/protocols", file) };
    await refreshProtocols();
  }
  const now = progress.value;
  return (
    <section class="card stack">
      <h2>{t("Add your own")}</h2>
      <p>{t("Download one below, edit it in a text editor, and give it a new name and title.")}</p>
      <FileButton icon={FileUp} accept=".toml,.txt" onFile={check}>
        {t("Check a file")}
      </FileButton>
      {now && "fault" in now && (
        <Notice>
          <strong>{t("{file} cannot be added.", { file: now.file.name })}</strong>
          <br />
          <span class="protocol-fault">{now.fault}</span>
        </Notice>
      )}
      {now && "checked" in now && (
        <>
          <p role="status">
            {t(
              "Every path of {title}, version {version}, ends in a category. Its medicine is not checked.",
              named(now.checked),
            )}
          </p>
          <Button look="primary" onPress={() => add(now.file)}>
            {t("Add the protocol")}
          </Button>
        </>
      )}
      {now && "added" in now && (
        <p role="status">
          {t("Added {title}, version {version}. An incident can now use it.", named(now.added))}
        </p>
      )}
    </section>
  );
}

const named = ({ title, version }: Protocol) => ({ title, version });

async function save(name: string): Promise<void> {
  const request = { params: { path: { name } }, parseAs: "blob" } as const;
  download(await call(api.GET("/api/v1/protocols/{name}/file", request)), `${name}.toml`);
}

async function remove(name: string): Promise<void> {
  await call(api.DELETE("/api/v1/protocols/{name}/file", { params: { path: { name } } }));
  await refreshProtocols();
}

function Held() {
  const { error } = useLoaded(refreshProtocols);
  return (
    <section class="card stack">
      <h2>{t("On this server")}</h2>
      {error && <Notice>{error}</Notice>}
      <p class="muted">{t("No clinician has reviewed the built-in protocols.")}</p>
      <ul class="divided">
        {protocols.value.map(({ name, title, version, added_by }) => (
          <li key={name} class="row">
            <div class="grow">
              <h3>{title}</h3>
              <p class="muted small">
                {added_by
                  ? t("Version {version}, added by {name}", { version, name: added_by })
                  : t("Version {version}, built in", { version })}
              </p>
            </div>
            {added_by && (
              <Confirm
                text={t("Remove")}
                icon={Trash2}
                question={t("Remove {title}?", { title })}
                consequence={t(
                  "Earlier triages keep their answers. An incident that uses it goes back to START.",
                )}
                onConfirm={() => remove(name)}
              />
            )}
            <Button
              icon={Download}
              label={t("Download {title}", { title })}
              onPress={() => save(name)}
            />
          </li>
        ))}
      </ul>
    </section>
  );
}
