import journal from './meta/_journal.json';
import m0000 from './0000_initial.sql';
import m0001 from './0001_derived_task_state.sql';
import m0002 from './0002_meter.sql';
import m0003 from './0003_repository_work.sql';
import m0004 from './0004_attachments.sql';
import m0005 from './0005_closed_tasks_and_chat_formats.sql';
import m0006 from './0006_forge.sql';
import m0007 from './0007_shared_rows_and_archives.sql';

  export default {
    journal,
    migrations: {
      m0000,
m0001,
m0002,
m0003,
m0004,
m0005,
m0006,
m0007
    }
  }
  