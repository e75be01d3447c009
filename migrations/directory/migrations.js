import journal from './meta/_journal.json';
import m0000 from './0000_initial.sql';
import m0001 from './0001_outage_hours.sql';
import m0002 from './0002_roster_changes.sql';

  export default {
    journal,
    migrations: {
      m0000,
m0001,
m0002
    }
  }
  