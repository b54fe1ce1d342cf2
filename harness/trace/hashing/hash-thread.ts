// A thread that hashes one file. It posts the bytes hashed so far, now and then, and at last the digest.
import { parentPort, workerData } from 'node:worker_threads';
import { hashFile } from './hash-file.ts';

const post = (message: number | string): void => parentPort?.postMessage(message);
post(hashFile(workerData, post));
