// The packages that bench/matching.mjs reads. Each value is an expression in `m`: what requiring the package gives, or
// with `imported` its namespace. `types` marks a package whose declarations are in @types.

export const SUBJECTS = {
  '@aws-sdk/client-s3': { version: '3', values: ['new m.S3({})', 'new m.S3Client({})', 'm'] },
  '@octokit/rest': {
    version: '22',
    imported: true,
    values: ['new m.Octokit()', 'new m.Octokit().rest.repos', 'new m.Octokit().request'],
  },
  axios: {
    version: '1',
    values: ['m.create()', 'm.default', 'new m.AxiosHeaders()', 'm.create().interceptors.request'],
  },
  commander: { version: '14', values: ['new m.Command()', "new m.Option('-a')"] },
  dayjs: { version: '1', values: ['m()', 'm'] },
  express: { version: '5', types: true, values: ['m', 'm()', 'm.Router()'] },
  fastify: { version: '5', values: ['m()'] },
  'fs-extra': { version: '11', types: true, values: ['m'] },
  handlebars: { version: '4', values: ['m', 'm.Utils'] },
  immutable: { version: '5', values: ['m', 'm.Map()', 'm.List()', 'm.OrderedSet()'] },
  ioredis: {
    version: '6',
    values: ['new m.Redis({ lazyConnect: true })', 'new m.Redis({ lazyConnect: true }).pipeline()'],
  },
  jsdom: {
    version: '26',
    types: true,
    values: ['new m.JSDOM()', 'new m.JSDOM().window.document', "new m.JSDOM().window.document.createElement('input')"],
  },
  knex: {
    version: '3',
    values: ["m.knex({ client: 'pg' })", "m.knex({ client: 'pg' })('users')", "m.knex({ client: 'pg' }).schema"],
  },
  lodash: { version: '4', types: true, values: ['m', 'm.chain([1])'] },
  luxon: {
    version: '3',
    types: true,
    imported: true,
    values: ['m.DateTime', 'm.DateTime.now()', 'm.Duration.fromMillis(1)'],
  },
  mathjs: { version: '15', imported: true, values: ['m', 'm.matrix([1])', "m.unit('1 m')", "m.parse('a')"] },
  mongoose: {
    version: '8',
    values: [
      'm',
      'new m.Schema({})',
      "m.model('A', new m.Schema({}))",
      "m.model('B', new m.Schema({})).find()",
      'm.connection',
    ],
  },
  pg: { version: '8', types: true, values: ['new m.Pool()', 'new m.Client()', 'm'] },
  pino: { version: '10', values: ['m()', 'm'] },
  rxjs: { version: '7', values: ['m', 'new m.BehaviorSubject(1)'] },
  vue: { version: '3', values: ['m', 'm.createApp({})'] },
  yargs: { version: '18', types: true, imported: true, values: ['m.default([])'] },
  zod: { version: '4', imported: true, values: ['m', 'm.string()', 'm.object({})'] },
};

/** These are scored apart, since the rules of matching were written without a look at them. */
export const HELD_OUT = {
  ajv: { version: '8', values: ['new m.default()'] },
  cheerio: { version: '1', imported: true, values: ["m.load('')", "m.load('')('p')"] },
  koa: { version: '3', types: true, values: ['new m()', 'new m().context'] },
  mongodb: {
    version: '7',
    values: [
      "new m.MongoClient('mongodb://localhost')",
      "new m.MongoClient('mongodb://localhost').db().collection('a')",
      'new m.ObjectId()',
    ],
  },
  sinon: { version: '22', types: true, values: ['m', 'm.stub()', 'm.assert'] },
  winston: { version: '3', values: ['m', 'm.createLogger()', 'm.format'] },
  ws: { version: '8', types: true, values: ['new m.WebSocketServer({ noServer: true })'] },
  yaml: { version: '2', values: ['m', "m.parseDocument('a: 1')"] },
};
