-- Starts ozc's language server in Neovim 0.7 or later, for programs and models.
-- Copy this file to ~/.config/nvim/plugin/.

local config = { name = "ozc", cmd = { "ozc", "lsp" } }
local client

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  group = vim.api.nvim_create_augroup("ozc", {}),
  pattern = { "*.oz", "*.asi", "lat.yaml" },
  callback = function(event)
    if not event.file:match("%.yaml$") then
      vim.bo[event.buf].filetype = event.file:match("%.oz$") and "ozone" or "asinst"
      vim.bo[event.buf].commentstring = "// %s"
    end
    if vim.lsp.start then
      -- One server for all files, so that a program sees its model's unsaved text.
      vim.lsp.start(config, {
        reuse_client = function(running) return running.name == config.name end,
      })
    else
      client = client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(event.buf, client)
    end
  end,
})
