'use client';
// Next.js also runs a client component, and its imports, on the server.
import { gaussGrid } from 'tesseral';
import '../main.js';

export default function Page() {
  return <p>{`${gaussGrid(359).rows} rows`}</p>;
}
