import { Test } from '@nestjs/testing';
import { fixture } from 'jest-jupiter';
import { AppModule } from '../../src/app.module';
import { Payments } from '../../src/payments';

export const payments = fixture({ name: 'payments', scope: 'file', setup: () => new Payments() });

/** The address of the running app. It is booted once in a file for each `payments` that the file's tests get. */
export const app = fixture({
  name: 'app',
  scope: 'file',
  timeout: 30_000,
  async setup({ use, onClose }) {
    const module = await Test.createTestingModule({ imports: [AppModule] })
      .overrideProvider(Payments)
      .useValue(await use(payments))
      .compile();
    const running = module.createNestApplication();
    onClose(() => running.close());
    await running.listen(0, '127.0.0.1');
    return running.getUrl();
  },
});
