/** A tag over Web Bluetooth. tag_firmware/commands.py has the same UUIDs, and explains them. */

import { t } from "../i18n";

const uuid = (part: number) => `8f0e000${part}-6c61-4272-a565-79a1c0de7a67`;
const [SERVICE, CHALLENGE, COMMAND, STATUS] = [uuid(1), uuid(2), uuid(3), uuid(4)];
const TEST_COMPANY_ID = 0xffff;
const FRAME_DIGITS = 48;
/** A browser goes on trying to reach a tag that is not there. */
const VISIT_MS = 20_000;

// TypeScript's DOM library lacks Web Bluetooth. This is the part that is used.
interface Characteristic {
  readValue(): Promise<DataView>;
  writeValueWithResponse(value: Uint8Array): Promise<void>;
}
type Service = { getCharacteristic(uuid: string): Promise<Characteristic> };
export interface Device {
  gatt: {
    connect(): Promise<unknown>;
    disconnect(): void;
    getPrimaryService(uuid: string): Promise<Service>;
  };
}
interface Bluetooth {
  getAvailability(): Promise<boolean>;
  requestDevice(options: { filters: object[]; optionalServices: string[] }): Promise<Device>;
}

/** All is sealed, and in hexadecimal. */
export interface Connection {
  /** The state's frame comes first. */
  status(): Promise<string[]>;
  challenge(): Promise<string>;
  command(sealed: string): Promise<void>;
}

const bluetooth = () => (navigator as { bluetooth?: Bluetooth }).bluetooth;

export const hasBluetooth = (): boolean => bluetooth() !== undefined;

/** Lets the user pick a tag from the browser's list. Undefined if they do not. Needs a tap. */
export async function chooseDevice(): Promise<Device | undefined> {
  const radio = bluetooth();
  if (!(await radio?.getAvailability())) {
    throw new Error(t("This device has no Bluetooth, or it is switched off."));
  }
  // Only a scan response names the service, and not every system asks for one.
  const frame = { dataPrefix: Uint8Array.of(0x10), mask: Uint8Array.of(0xf0) };
  const filters = [
    { services: [SERVICE] },
    { manufacturerData: [{ companyIdentifier: TEST_COMPANY_ID, ...frame }] },
  ];
  return radio?.requestDevice({ filters, optionalServices: [SERVICE] }).catch((error) => {
    if (/cancel/i.test(error.message)) return undefined;
    throw new Error(t("The browser may not use Bluetooth. Allow it in the settings."));
  });
}

/** Connects for as long as `work` takes. Whatever fails, the error is for a person to read. */
export async function visit<T>(device: Device, work: (tag: Connection) => Promise<T>): Promise<T> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const timedOut = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new DOMException("", "TimeoutError")), VISIT_MS);
  });
  try {
    return await Promise.race([connect(device).then(work), timedOut]);
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
    throw new Error(
      error.name === "NotFoundError"
        ? t("That device is not a Larrey tag.")
        : t("The tag does not answer. Hold this device next to it, and try again."),
    );
  } finally {
    clearTimeout(timer);
    device.gatt.disconnect();
  }
}

async function connect({ gatt }: Device): Promise<Connection> {
  await gatt.connect();
  const service = await gatt.getPrimaryService(SERVICE);
  const read = async (id: string) => toHex(await (await service.getCharacteristic(id)).readValue());
  return {
    status: async () => (await read(STATUS)).match(new RegExp(`.{${FRAME_DIGITS}}`, "g")) ?? [],
    challenge: () => read(CHALLENGE),
    command: async (sealed) =>
      (await service.getCharacteristic(COMMAND)).writeValueWithResponse(fromHex(sealed)),
  };
}

function toHex({ buffer, byteOffset, byteLength }: DataView): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

const fromHex = (hex: string) =>
  Uint8Array.from(hex.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
