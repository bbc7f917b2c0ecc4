import { choices, each, state, submit } from './macros';

interface Task {
  id: number;
  title: string;
  done: boolean;
}

choices Filter { 'all', 'open', 'done' }

export function App() {
  state tasks: Task[] = [];
  state draft: string = '';
  state filter: Filter = 'all';

  const add = submit {
    if (draft.trim()) setTasks([...tasks, { id: tasks.length, title: draft.trim(), done: false }]);
    setDraft('');
  };
  const toggle = (id: number) =>
    setTasks(tasks.map((task) => (task.id === id ? { ...task, done: !task.done } : task)));
  const shown = tasks.filter(({ done }) => filter === 'all' || done === (filter === 'done'));

  return (
    <main>
      <h1>Tasks</h1>
      <form onSubmit={add}>
        <input
          aria-label="New task"
          value={draft}
          onChange={(event) => setDraft(event.target.value)}
        />
        <button>Add</button>
      </form>
      <nav>
        {
          each (choice of Filter by choice) =>
            <button aria-pressed={choice === filter} onClick={() => setFilter(choice)}>
              {choice}
            </button>
        }
      </nav>
      <ul>
        {
          each (task of shown by task.id) =>
            <li className={task.done ? 'done' : ''}>
              <label>
                <input type="checkbox" checked={task.done} onChange={() => toggle(task.id)} />
                {task.title}
              </label>
            </li>
        }
      </ul>
      <p role="status">{tasks.filter(({ done }) => !done).length} left</p>
    </main>
  );
}
