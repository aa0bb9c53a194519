// prompt [SECONDS]: asks a question, and goes on with a default if no answer comes in time.
import { readLine, write } from '@node-libev/ev-promise'

async function ask(question: string, fallback: string, timeout: number): Promise<string> {
  await write(1, `${question} [${fallback}] `)
  try {
    const answer = await readLine(0, { timeout })
    return answer?.trim() || fallback
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ETIMEDOUT') throw error
    await write(1, '(no answer)\n')
    return fallback
  }
}

const name = await ask('What is your name?', 'stranger', Number(process.argv[2] ?? 5) * 1000)
await write(1, `Hello, ${name}.\n`)
