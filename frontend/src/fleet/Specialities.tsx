import { Button } from "../ui/Button";
import type { Bound } from "../ui/Form";
import { type Speciality, specialityWords } from "./words";

export function Specialities({ value, onValue }: Bound<Speciality[]>) {
  const toggled = (one: Speciality) =>
    value.includes(one) ? value.filter((other) => other !== one) : [...value, one];
  return (
    <div class="choices">
      {(Object.entries(specialityWords()) as [Speciality, string][]).map(([one, word]) => (
        <Button key={one} pressed={value.includes(one)} onPress={() => onValue(toggled(one))}>
          {word}
        </Button>
      ))}
    </div>
  );
}
