import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { failure, messageOf } from "../ui/action";

export type Handling = Api["DemoHandling"]["do"];

let last: Promise<unknown> = Promise.resolve();

/** One after the other, since a release that overtook its hold would leave the button down. */
export function handle(tag: string, what: Handling): Promise<unknown> {
  const request = { params: { path: { tag } }, body: { do: what } };
  last = last
    .then(() => call(api.POST("/api/v1/demo/tags/{tag}", request)))
    .catch((error) => {
      failure.value = messageOf(error);
    });
  return last;
}
