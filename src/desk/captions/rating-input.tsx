import { Star } from 'lucide-react';
import type { ReactElement } from 'react';
import { count } from '../words/format';
import type { Control } from './roster-input';

const STARS = [1, 2, 3, 4, 5];

interface Props {
  control: Control;
  value: string;
  onChange: (value: string) => void;
}

/** One stop for Tab: a digit or the arrows set it. A tap on the last lit star takes them all off. */
export function RatingInput({ control, value, onChange }: Props): ReactElement {
  const { id, name } = control;
  const stars = Number(value) || 0;
  const set = (number: number): void => onChange(String(Math.min(Math.max(number, 0), 5)));
  const words = stars < 0 ? 'Rejected' : count(stars, 'star');
  return (
    <div
      id={id}
      className="rating"
      data-name={name}
      role="slider"
      tabIndex={0}
      aria-labelledby={`${id}label`}
      aria-describedby={control['aria-describedby']}
      aria-valuemin={0}
      aria-valuemax={5}
      aria-valuenow={Math.max(stars, 0)}
      aria-valuetext={words}
      onKeyDown={(event) => {
        const { key } = event;
        if (event.ctrlKey || event.metaKey || event.altKey) return;
        if (/^[0-5]$/.test(key)) set(Number(key));
        else if (key === 'ArrowRight' || key === 'ArrowUp') set(stars + 1);
        else if (key === 'ArrowLeft' || key === 'ArrowDown') set(stars - 1);
        else return;
        event.preventDefault();
      }}
    >
      {STARS.map((star) => (
        <span
          key={star}
          className={star <= stars ? 'lit' : undefined}
          onClick={() => set(star === stars ? 0 : star)}
        >
          <Star aria-hidden />
        </span>
      ))}
      {stars < 0 && words}
    </div>
  );
}
