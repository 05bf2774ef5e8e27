-- Pastes a file of the demo shop into another, and undoes that. Neovim must show a diagnostic, and clear it.
-- luacheck: read globals vim

local function await_diagnostics(count)
  local has_count = function()
    return #vim.diagnostic.get(0) == count
  end
  assert(vim.wait(60000, has_count), "there were never " .. count .. " diagnostics")
  return vim.diagnostic.get(0)
end

local function paste_and_undo()
  vim.cmd("edit new.py")
  local config = { name = "clonehound", cmd = { vim.env.BINARY, "lsp", "--no-cache" }, root_dir = vim.fn.getcwd() }
  local start = vim.lsp.start or vim.lsp.start_client
  vim.lsp.buf_attach_client(0, start(config))

  vim.fn.setreg('"', vim.fn.readfile("billing/invoice.py"), "l")
  vim.cmd("normal! p")
  local found = await_diagnostics(1)[1]
  print(found.message .. "\n")
  assert(found.severity == vim.diagnostic.severity.ERROR)
  assert(found.message:find("billing/invoice.py", 1, true))

  vim.cmd("undo")
  await_diagnostics(0)
end

local has_passed, fault = pcall(paste_and_undo)
print(has_passed and "The undo has cleared it.\n" or fault)
vim.cmd(has_passed and "qall!" or "cquit!")
