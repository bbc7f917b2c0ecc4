import { createRoot } from 'react-dom/client';
import { Member, Team } from './Team.js';

const lead = Member.fromJson({ name: 'Ada', reports: [{ name: 'Bo', reports: [] }] });
createRoot(document.getElementById('root')!).render(<Team lead={lead} />);
